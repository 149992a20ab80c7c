"""Who gets in: only a browser on this machine that was given the address with its token."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from werkzeug.wrappers import Response

if TYPE_CHECKING:
    from _typeshed.wsgi import StartResponse, WSGIApplication, WSGIEnvironment

LOOPBACK = "127.0.0.1"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_REFUSAL = "This page opens only at the whole address that `soilshear serve` printed. Copy it from there.\n"


@dataclass(frozen=True)
class Guard:
    """The token starts every path. A cookie would not do: browsers send it to every port of a host."""

    application: "WSGIApplication"
    token: str

    def __call__(self, environ: "WSGIEnvironment", start_response: "StartResponse") -> Iterable[bytes]:
        given, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (secrets.compare_digest(given.encode(), self.token.encode()) and _is_from_here(environ)):
            return Response(_REFUSAL, 403, HEADERS, "text/plain")(environ, start_response)
        return self.application(environ | {"SCRIPT_NAME": f"/{self.token}", "PATH_INFO": slash + rest}, start_response)


def _is_from_here(environ: "WSGIEnvironment") -> bool:
    """Another site's page shows itself by its Host, if its name was pointed at this machine, or by its Origin."""
    port, host = environ["SERVER_PORT"], environ.get("HTTP_HOST", "")
    own = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}
    return host in own and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"

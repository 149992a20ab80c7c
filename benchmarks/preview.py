"""The page's preview of one log, against the plain script on the same log."""

import re
from functools import partial
from pathlib import Path
from statistics import median

from flask.testing import FlaskClient

from archive import SERIES_SIZE, write_archive
from plain_script import reduce_one
from soilshear.apps.page.application import create_application
from soilshear.project.workspace import create
from timing import seconds

_HIDDEN_FIELD = re.compile(r'name="(file|stamp|alike|asking|scope)" value="([^"]*)"')


def preview_seconds(root: Path) -> tuple[float, float]:
    """The medians over a series, each log once, with the libraries already imported as they are in a running page."""
    create(root)
    write_archive(root / "raw_data", SERIES_SIZE)
    client = create_application(root, "token").test_client()
    ours, script = [], []
    for log in sorted(root.glob("raw_data/series000/log*.csv")):
        request = {"base_url": "http://127.0.0.1:8000", "query_string": {"series": "series000", "file": log.name}}
        if not ours:
            fields = _HIDDEN_FIELD.findall(client.get("/token/answers", **request).text)
        form = {name: [value for other, value in fields if other == name] for name, _ in fields} | {"file": log.name}
        ours.append(seconds(partial(_preview, client, request, form)))
        script.append(seconds(partial(reduce_one, log, 100, root / "figure.png")))
    return median(ours), median(script)


def _preview(client: FlaskClient, request: dict, form: dict) -> None:
    response = client.post("/token/answers/preview", data=form, **request)
    if response.status_code != 200 or "data:image/svg+xml" not in response.text:
        raise SystemExit(f"The preview of {form['file']} has no figure.")

"""`soilshear serve [DIR] [--port N] [--no-browser]`."""

import argparse
import logging
import secrets
import webbrowser
from pathlib import Path

from waitress.server import BaseWSGIServer, create_server

from soilshear.apps.page.application import create_application
from soilshear.apps.page.guard import LOOPBACK
from soilshear.model.findings import WorkspaceError
from soilshear.project.workspace import create, load_settings, require_workspace, workspace_root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path(), help="made a workspace if new or empty")
    parser.add_argument("--port", type=int, default=0, help="0, the default, takes a free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    root = workspace_root(arguments.directory)
    if not root.exists() or (root.is_dir() and not any(root.iterdir())):
        create(root)
    require_workspace(root)
    token = secrets.token_urlsafe(24)
    largest_bytes = int(2e6 * load_settings(root).ingest.max_file_mb) + 50_000_000
    try:
        server = create_server(
            create_application(root, token), host=LOOPBACK, port=arguments.port, max_request_body_size=largest_bytes
        )
    except (OSError, OverflowError) as error:
        raise WorkspaceError(f"Port {arguments.port} cannot be used ({error}). Leave out --port.") from None
    assert isinstance(server, BaseWSGIServer)
    # A page's figures come at once and queue, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    address = f"http://{LOOPBACK}:{server.getsockname()[1]}/{token}/"
    print(f"{address}\nThis is the page of {root}. Keep this window open; Ctrl+C stops it.", flush=True)
    if not arguments.no_browser:
        webbrowser.open(address)
    server.run()
    return 0

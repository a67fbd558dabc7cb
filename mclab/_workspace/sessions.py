"""Which notebooks are open in this user's running Jupyter servers."""

import json
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

TIMEOUT_SECONDS = 2
# By the host that a server listens on: where it is on loopback. No other server is asked.
LOOPBACK = {"localhost": "localhost", "127.0.0.1": "127.0.0.1", "0.0.0.0": "127.0.0.1"}
LOOPBACK |= {"::1": "::1", "::": "::1"}


def open_among(folder: Path, names: list[str]) -> list[str]:
    """Return those of the folder's notebooks that have a session in a server that answers."""
    from jupyter_core.paths import jupyter_runtime_dir

    if not names:
        return []
    paths: set[Path] = set()
    # The files behind `list_running_servers`, whose module takes seconds to import.
    with suppress(OSError):
        for record in Path(jupyter_runtime_dir()).glob("jpserver-*.json"):
            with suppress(Exception):  # a server can fail in many ways, and the update is done
                paths |= _ask_server_for_open_notebooks(record)
    return [name for name in names if (folder / name).resolve() in paths]


def _ask_server_for_open_notebooks(record: Path) -> set[Path]:
    import psutil

    server = json.loads(record.read_bytes())
    host = LOOPBACK.get(server["hostname"])
    if not host or server["sock"] or server["secure"] or not psutil.pid_exists(server["pid"]):
        return set()
    # Unlike urllib, this uses no proxy and follows no redirection, so the token stays here.
    with closing(HTTPConnection(host, server["port"], timeout=TIMEOUT_SECONDS)) as connection:
        token = {"Authorization": f"token {server['token']}"}
        connection.request("GET", f"{server['base_url']}api/sessions", headers=token)
        sessions = json.load(connection.getresponse())
    return {Path(server["root_dir"], each["path"].lstrip("/")).resolve() for each in sessions}

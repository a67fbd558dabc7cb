"""Serving a built site on this machine alone."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

# Windows takes these from its registry, where a script may be plain text.
TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = SimpleHTTPRequestHandler.extensions_map | TYPES

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so a new build shows at once
        super().end_headers()

    def log_message(self, *_: Any, **__: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 128  # the lab asks for a hundred files at once

    def handle_error(self, *_: Any, **__: Any) -> None:
        """Ignore errors, since a browser that leaves a page drops its connections."""


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    """Return a local server on exactly this port: a browser keeps work under the site's address."""
    try:
        return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder.absolute())))
    except (OSError, OverflowError) as error:
        raise ValueError(
            f"Cannot serve on port {port} ({error}): choose one with --port."
        ) from None

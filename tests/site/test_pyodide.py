"""Getting Pyodide's files, from a server on loopback that stands for its distribution."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from mclab._site.lab import pyodide

FILES = {"runtime.wasm": b"\0asm" * 50_000, "numpy.whl": b"PK" * 50_000}
PINS = {name: hashlib.sha256(content).hexdigest() for name, content in FILES.items()}


class Distribution(BaseHTTPRequestHandler):
    def do_GET(self):
        content = FILES[name := self.path[1:]]
        fault = self.server.fault if name == "numpy.whl" else None
        self.server.asked.append(name)
        self.send_response(404 if fault == "missing" else 200)
        if fault != "cut, with no length":
            self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        if fault == "changed":
            content = content[:-1] + b"!"
        self.wfile.write(content[:1000] if fault and fault.startswith("cut") else content)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("MCLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Distribution) as server:
        server.fault, server.asked = None, []
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def download(port):
    files = pyodide.downloaded(lambda _: None, f"http://127.0.0.1:{port}/", PINS)
    return {name: path.read_bytes() for name, path in files.items()}


def test_a_file_is_downloaded_once_unless_the_cache_is_damaged(server, tmp_path):
    assert download(server.server_port) == download(server.server_port) == FILES
    assert server.asked == list(FILES)
    next(tmp_path.rglob("numpy.whl")).write_bytes(b"damaged")
    assert download(server.server_port) == FILES
    assert server.asked == [*FILES, "numpy.whl"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("changed", "numpy.whl is not the pinned file"),
        ("cut", "connection was cut while fetching .*numpy.whl"),
        ("cut, with no length", "numpy.whl is not the pinned file: it was cut short"),
        ("missing", r"Could not fetch .*numpy.whl \(Not Found\)"),
    ],
)
def test_a_bad_download_is_named_and_not_kept(server, tmp_path, fault, words):
    server.fault = fault
    with pytest.raises(ValueError, match=f"{words}.*--pyodide.*--no-lab"):
        download(server.server_port)
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["runtime.wasm"]
    server.fault = None
    assert download(server.server_port) == FILES
    assert server.asked.count("runtime.wasm") == 1


@pytest.mark.usefixtures("server")
def test_with_no_server_the_other_ways_are_named():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(ValueError, match=r"Could not fetch.*--pyodide"):
            download(deaf.getsockname()[1])


def test_a_folder_must_hold_the_pinned_files(tmp_path):
    with pytest.raises(ValueError, match="no such folder"):
        pyodide.in_folder(tmp_path / "pyodide", PINS)
    (home := tmp_path / "pyodide").mkdir()
    (home / "runtime.wasm").write_bytes(FILES["runtime.wasm"])
    with pytest.raises(ValueError, match=r"lacks 1 of the 2 files.*numpy\.whl"):
        pyodide.in_folder(home, PINS)
    (home / "numpy.whl").write_bytes(b"of another release")
    with pytest.raises(ValueError, match=r"numpy\.whl is not the pinned file"):
        pyodide.in_folder(home, PINS)
    (home / "numpy.whl").write_bytes(FILES["numpy.whl"])
    assert pyodide.in_folder(tmp_path, PINS) == {name: home / name for name in FILES}


def test_a_folder_may_lack_pandas_but_not_hold_another(tmp_path):
    pins = PINS | pyodide.ON_DEMAND
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)
    assert list(pyodide.in_folder(tmp_path, pins)) == list(FILES)
    [pandas] = pyodide.ON_DEMAND
    (tmp_path / pandas).write_bytes(b"cut short")
    with pytest.raises(ValueError, match=r"pandas.*is not the pinned file"):
        pyodide.in_folder(tmp_path, pins)

"""A site on loopback, behind a network that records what it carries and that can fail."""

import threading
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from mclab._site import serving


class Handler(serving._Handler):
    def do_GET(self):
        self.server.is_flowing.wait()
        if not any(part in self.path for part in self.server.cut):
            super().do_GET()

    def copyfile(self, source, target):
        self.server.sent.append(Path(source.name))
        super().copyfile(source, target)


@contextmanager
def network(folder):
    """Yield the server of `folder`, which is at its `address`.

    It lists the files `sent`, drops a request whose path has a word of `cut`, and holds back every
    answer unless `is_flowing` is set.
    """
    handler = partial(Handler, directory=str(folder.absolute().parent))
    with serving._Server(("127.0.0.1", 0), handler) as server:
        server.address = f"http://127.0.0.1:{server.server_port}/{folder.name}/"
        server.sent, server.cut, server.is_flowing = [], [], threading.Event()
        server.is_flowing.set()
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.is_flowing.set()
            server.shutdown()

"""A stand-in for the IESO's site, on loopback."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from timeline.ieso import server as serving


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site = self.server
        site.asked.append(self.path)
        fault = site.faults[self.path].pop(0) if site.faults.get(self.path) else None
        if fault == "silence":
            site.closing.wait()
            return
        body = site.files.get(self.path, b"")
        if self.path.endswith("/") and site.has_index:
            names = [path.removeprefix(self.path) for path in site.files if path.startswith(self.path)]
            body = ("<html>" + "".join(f'<a href="{name}">{name}</a>' for name in names)).encode()
        body = {"page": b"<html>Sign in</html>", "short": body[:100]}.get(fault, body)
        self.send_response({"busy": 503, "sign in": 407}.get(fault, 200 if body else 404))
        self.send_header("Content-Length", str(len(body) + 10 * (fault == "dropped")))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def direct_and_quick(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(serving, "PAUSES", (0, 0))


@pytest.fixture
def empty_site():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.has_index = {}, True
        server.asked, server.faults, server.closing = [], {}, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/public"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def nobody():
    """The address of a loopback port that this test holds and does not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"

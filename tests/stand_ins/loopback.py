"""The HTTP server that every stand-in runs on: in a thread, on a free port of loopback."""

import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def reply(self, status, body, headers=(), break_off=False):
        """Send the bytes of `body`. With `break_off`, promise them all and send only 100."""
        with suppress(ConnectionError):  # The client may have stopped waiting.
            self.send_response(status)
            for name, value in (dict(headers) | {"Content-Length": len(body)}).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body[:100] if break_off else body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    """`asked` lists the requests, and a handler that hangs waits for the event `release`.

    `settings()` gives further attributes, which the handler reads and a test may change.
    """

    def __init__(self, handler, settings):
        super().__init__(("127.0.0.1", 0), handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self._settings, self.release = settings, threading.Event()
        self.reset()

    def reset(self):
        """Become as new, at the same address."""
        self.release.set()
        vars(self).update(asked=[], release=threading.Event(), **self._settings())


def self_signed(folder):
    """The path of a new certificate for 127.0.0.1. Its key lies beside it."""
    path = folder / "loopback.pem"
    command = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=loopback"
    files = ["-out", path, "-keyout", path.with_suffix(".key")]
    name = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command.split(), *name, *files], check=True, capture_output=True)
    return path


@contextmanager
def serving(handler, settings=dict, certificate=None):
    """With a `certificate`, as `self_signed` makes one, the server speaks HTTPS."""
    with Server(handler, settings) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate, certificate.with_suffix(".key"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
            server.url = server.url.replace("http:", "https:")
        thread = threading.Thread(target=server.serve_forever, args=(0.005,))
        thread.start()
        try:
            yield server
        finally:
            server.release.set()
            server.shutdown()
            thread.join()

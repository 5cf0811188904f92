"""A loopback server whose paths misbehave on purpose."""

import hashlib
import threading
from collections import Counter
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

CONTENT = b"a,b\nb,c\nc,d\nd,e\ne,a\na,c\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@contextmanager
def serving():
    """Yields the address, and the count of requests for each path."""
    requests, stopping = Counter(), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests[self.path] += 1
            first = requests[self.path] == 1
            if self.path == "/silent":
                stopping.wait(30)
            elif self.path == "/absent" or (self.path == "/later" and first):
                self.send_error(404)
            else:
                self.send_response(200)
                self.send_header("Content-Length", str(len(CONTENT)))
                self.end_headers()
                cut = self.path == "/cut" or (self.path == "/flaky" and first)
                body = CONTENT.upper() if self.path == "/wrong" else CONTENT
                self.wfile.write(body[:5] if cut else body)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}", requests
    finally:
        stopping.set()
        server.shutdown()
        server.server_close()

"""A proxy on loopback, in front of a test's own server, that breaks the link as it is told to."""

import contextlib
import re
import socket
import socketserver
import threading


def http_reply(status, body="", headers=""):
    return f"HTTP/1.1 {status} X\r\nContent-Length: {len(body)}\r\nConnection: close\r\n{headers}\r\n{body}".encode()


def _read_message(connection):
    data = b""
    while True:
        head, end, body = data.partition(b"\r\n\r\n")
        length = re.search(rb"(?i)content-length: (\d+)", head)
        if end and len(body) >= int(length[1] if length else 0):
            return data
        if not (more := connection.recv(1 << 16)):
            return data
        data += more


class Proxy:
    """Each request takes the next of `faults`: a function from its bytes to the bytes of the reply."""

    def __init__(self, port, tls=None):
        self.faults, self.requests, self.replies = [], [], []
        self._port = port
        proxy = self

        class Handler(socketserver.BaseRequestHandler):
            def handle(self):
                with contextlib.suppress(OSError):
                    connection = tls.wrap_socket(self.request, server_side=True) if tls else self.request
                    with connection:
                        if request := _read_message(connection):
                            proxy.requests.append(request)
                            connection.sendall((proxy.faults.pop(0) if proxy.faults else proxy.forward)(request))

        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self._server.daemon_threads = True
        self.url = f"http{'s' * bool(tls)}://127.0.0.1:{self._server.server_address[1]}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def forward(self, request):
        with socket.create_connection(("127.0.0.1", self._port), timeout=60) as upstream:
            upstream.sendall(request)
            reply = _read_message(upstream).replace(b"\r\n", b"\r\nConnection: close\r\n", 1)
        self.replies.append(reply)
        return reply

    def cut_request(self, share):
        def fault(request):
            with socket.create_connection(("127.0.0.1", self._port)) as upstream:
                upstream.sendall(request[: int(len(request) * share)])
            return b""

        return fault

    def cut_reply(self, share):
        def fault(request):
            reply = self.forward(request)
            return reply[: int(len(reply) * share)]

        return fault

    def close(self):
        self._server.shutdown()
        self._server.server_close()

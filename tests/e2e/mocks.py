"""Stand-ins for the network around a daemon, and clients that no library would be. All on loopback."""

import contextlib
import socket
import struct
import threading


def endpoint(address):
    host, port = address.rsplit(":", 1)
    return host, int(port)


class SharedAddress(contextlib.AbstractContextManager):
    """One TCP address for several daemons, as a Kubernetes Service is. Connections go to each in turn."""

    def __init__(self, *backends, source=None):
        self.backends = list(backends)
        self.source = source  # The host and port that the daemons see.
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                for _ in self.backends:
                    self.backends.append(self.backends.pop(0))
                    with contextlib.suppress(OSError):
                        server = socket.create_connection(
                            endpoint(self.backends[-1]), source_address=self.source
                        )
                        for ends in ((client, server), (server, client)):
                            threading.Thread(target=self._pump, args=ends, daemon=True).start()
                        break

    @staticmethod
    def _pump(source, sink):
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(1 << 16):
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def __exit__(self, *_):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()


class NameServer(contextlib.AbstractContextManager):
    """Gives every name the IPv4 addresses in `hosts`, or says that it does not exist."""

    def __init__(self, *hosts):
        self.hosts = list(hosts)
        self.lookups = 0
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind(("127.0.0.1", 0))
        threading.Thread(target=self._answer, daemon=True).start()

    def target(self, port):
        """An address for gRPC that this server resolves."""
        return f"dns://127.0.0.1:{self._socket.getsockname()[1]}/shard.test.:{port}"

    def _answer(self):
        with contextlib.suppress(OSError):
            while True:
                query, asker = self._socket.recvfrom(512)
                question = query[12 : query.index(0, 12) + 5]
                wants_ipv4 = question[-4:-2] == b"\0\1"
                self.lookups += wants_ipv4
                hosts = list(self.hosts) if wants_ipv4 else []
                header = query[:2] + struct.pack(">5H", 0x8180 if self.hosts else 0x8183, 1, len(hosts), 0, 0)
                records = [struct.pack(">3HIH", 0xC00C, 1, 1, 0, 4) + socket.inet_aton(h) for h in hosts]
                self._socket.sendto(header + question + b"".join(records), asker)

    def __exit__(self, *_):
        self._socket.close()


class DeafClient(contextlib.AbstractContextManager):
    """Makes one call over bare HTTP/2, and grants it `window` bytes for replies. It reads nothing."""

    def __init__(self, address, method, request, window):
        def frame(kind, flags, stream, payload):
            return len(payload).to_bytes(3, "big") + struct.pack(">BBI", kind, flags, stream) + payload

        headers = {":method": "POST", ":scheme": "http", ":path": method, ":authority": "localhost"}
        headers |= {"content-type": "application/grpc", "te": "trailers"}
        block = "".join(f"\0{chr(len(key))}{key}{chr(len(value))}{value}" for key, value in headers.items())
        self._socket = socket.create_connection(endpoint(address))
        self._socket.sendall(
            b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
            + frame(4, 0, 0, struct.pack(">HI", 4, window))
            + frame(8, 0, 0, struct.pack(">I", 1 << 30))
            + frame(1, 4, 1, block.encode())
            + frame(0, 1, 1, struct.pack(">BI", 0, len(request)) + request)
        )

    def __exit__(self, *_):
        self._socket.close()

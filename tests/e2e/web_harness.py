"""Runs `rif web` for the end-to-end tests."""

import contextlib
import http.client
import json
import re
import socket
import subprocess
import tempfile
import urllib.parse
from pathlib import Path

from harness import RIF, TIMEOUT, environment, wait_until
from mocks import endpoint


def rows_in(lines):
    return [json.loads(line) for line in lines.splitlines()]


def read_all(connection):
    return b"".join(iter(lambda: connection.recv(1 << 20), b""))


class Web(contextlib.AbstractContextManager):
    """A `rif web` on loopback, which must exit with 0 when it is stopped."""

    def __init__(self, *args, env=None, drain_delay=0):
        self._log = tempfile.NamedTemporaryFile(prefix="rif-web-log-")
        flags = ["--listen", "127.0.0.1:0", "--drain-delay", drain_delay, *args]
        self.process = subprocess.Popen(
            [RIF, "web", *map(str, flags)], env=environment(env), stderr=self._log
        )
        wait_until(lambda: "listening" in self.log() or self.process.poll() is not None, "the web front")
        assert "listening" in self.log(), self.log()
        self.url, self.address = re.search(r"listening on (http://(\S+))/", self.log()).groups()

    def log(self):
        return Path(self._log.name).read_text("latin-1")

    def open(self, target, body=None, method=None, **headers):
        """A reply whose body is unread. Underscores in the headers' names stand for dashes."""
        connection = http.client.HTTPConnection(self.address, timeout=TIMEOUT)
        connection.request(
            method or ("GET" if body is None else "POST"),
            target,
            json.dumps(body) if isinstance(body, dict) else body,
            {"Connection": "close", **{name.replace("_", "-"): value for name, value in headers.items()}},
        )
        return connection.getresponse()

    def fetch(self, target, *args, **options):
        """A reply with its `body`."""
        with self.open(target, *args, **options) as reply:
            reply.body = reply.read()
        return reply

    def rows(self, path, body=None, headers=None, **parameters):
        query = urllib.parse.urlencode({k.replace("_", "-"): v for k, v in parameters.items()}, doseq=True)
        reply = self.fetch(f"{path}?{query}", body, **(headers or {}))
        assert reply.status == 200, reply.body
        return rows_in(reply.body)

    def error(self, target, *args, **options):
        """(HTTP status, code, message) of a request that must fail."""
        reply = self.fetch(target, *args, **options)
        assert reply.getheader("Content-Type") == "application/json"
        error = json.loads(reply.body)["error"]
        return reply.status, error["code"], error["message"]

    def connect(self, first_bytes=b""):
        connection = socket.create_connection(endpoint(self.address), timeout=20)
        connection.sendall(first_bytes)
        return connection

    def __exit__(self, *_):
        self.process.terminate()
        try:
            assert self.process.wait(TIMEOUT) == 0, self.log()
        finally:
            self.process.kill()

"""`rif web` as a server: who is let in, its limits, faults, and stopping."""

import contextlib
import http.client
import json
import re
import signal
import subprocess
import zlib

import pytest

from harness import RIF, ROOT, TIMEOUT, build_index, environment, rif_error, wait_until
from web_harness import read_all, rows_in

COUNT = "/api/x/count?pattern=GAT"
ENDLESS = "/api/huge/locate?pattern=A"
# Long work that has nothing to send.
QUIET = "/api/huge/count?in=d1&" + "pattern=A&" * 9


def get(target, version="1.1"):
    return f"GET {target} HTTP/{version}\r\nHost: localhost\r\n\r\n".encode()


def post_head(length, more=""):
    return f"POST /api/x/count HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n{more}\r\n".encode()


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return build_index(tmp_path_factory.mktemp("web") / "x.rif", {"a": "GATTACA"})


def test_it_listens_on_loopback_by_default(index):
    with subprocess.Popen([RIF, "web", "-i", index], stderr=subprocess.PIPE, env=environment()) as process:
        first = process.stderr.readline()
        process.kill()
    assert b"127.0.0.1:8080" in first  # Also if that port is taken.


def test_bad_settings(index, start_web):
    assert "in use" in rif_error("web", "-i", index, "--listen", start_web("-i", index).address)
    for address in ("8080", ":8080", "127.0.0.1:99999", "unix:/tmp/x"):
        assert "HOST:PORT" in rif_error("web", "-i", index, "--listen", address)
    for flag, value in (
        ("--allow-origin", "igv.org"),
        ("--allow-origin", "https://igv.org/app"),
        ("--allow-host", "*.example"),
        ("--token-file", "tokens"),
        ("--stall-timeout", "0"),
        ("--max-request-bytes", "lots"),
    ):
        assert flag in rif_error("web", "-i", index, "--listen", "127.0.0.1:0", flag, value, status=2)


def test_the_host_is_checked(index, start_web):
    web = start_web("-i", index, "--allow-host", "Lab.example")
    for host in ("localhost", "LOCALHOST:9", "10.1.2.3:80", "[::1]:80", "lab.example:443"):
        assert web.fetch(COUNT, Host=host).status == 200
    for host in ("evil.example", "localhost.evil.example", "127.0.0.1.evil.example", "x.lab.example", ":80"):
        for target in (COUNT, "/", "/fasta/x.fa"):
            assert web.error(target, Host=host)[:2] == (403, "PERMISSION_DENIED")
    assert start_web("-i", index, "--allow-host", "*").fetch(COUNT, Host="any.example").status == 200


def test_cors_only_for_allowed_origins(index, start_web):
    def cors(web, origin, target=COUNT, **options):
        headers = web.fetch(target, Origin=origin, **options).getheaders()
        return {name[15:]: value for name, value in headers if name.startswith("Access-Control-")}

    closed, web = start_web("-i", index), start_web("-i", index, "--allow-origin", "https://Igv.example:443/")
    for method in ("GET", "OPTIONS"):
        assert cors(closed, "https://igv.example", method=method) == {}
        assert cors(web, "https://igv.example.evil", method=method) == {}
        assert cors(web, "https://igv.example", method=method)["Allow-Origin"] == "https://igv.example"
    assert "Content-Range" in cors(web, "https://igv.example", "/api/y/list")["Expose-Headers"]
    assert "Range" in cors(web, "https://igv.example", method="OPTIONS")["Allow-Headers"]
    assert cors(start_web("-i", index, "--allow-origin", "*"), "null")["Allow-Origin"] == "*"


def test_the_callers_token_is_passed_on(index, tmp_path, start_daemon, start_web):
    (tmp_path / "tokens").write_text("secret\n")
    daemon = start_daemon(index, "--token-file", tmp_path / "tokens")
    own = {"RIF_TOKEN": "secret", "RIF_TOKEN_FILE": str(tmp_path / "tokens")}
    web = start_web("--server", daemon.address, env=own)
    for target in (COUNT, "/api/indexes", "/fasta/x.fa", "/fasta/x.fa.fai"):
        assert web.fetch(target, Authorization="bearer secret").status == 200
        for wrong in ({}, *({"Authorization": f"Bearer {each}"} for each in ("no", "\xe9", "x" * 9000))):
            assert web.error(target, **wrong)[:2] == (401, "UNAUTHENTICATED")
        assert web.fetch(target, method="HEAD").getheader("WWW-Authenticate") == "Bearer"
    lending = start_web("--server", daemon.address, "--token-file", tmp_path / "tokens")
    assert lending.fetch(COUNT).status == 200 and "send no token" in lending.log()
    assert lending.error(COUNT, Authorization="Bearer no")[0] == 401


@pytest.mark.parametrize(
    "request_bytes, status",
    [
        (b"\x16\x03\x01 hello\r\n\r\n", 400),
        (b"GET / HTTP/1.1\r\n\r\n", 400),
        (b"GET / HTTP/1.1\r\nHost: localhost\r\nHost: evil.example\r\n\r\n", 400),
        (post_head(2, "Content-Length: 3\r\n") + b"{} ", 400),
        (post_head(2, "Transfer-Encoding: gzip\r\n") + b"{}", 400),
        (get("/?" + "A" * 70_000), 431),
        (b"GET / HTTP/1.1\r\n" + b"A: b\r\n" * 50_000, 431),
        (post_head(1001, "Expect: 100-continue\r\n"), 413),
        (post_head(3_000_000) + b" " * 3_000_000, 413),
        (
            b"POST /api/x/count HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
            + b"1\r\n \r\n" * 1001,
            413,
        ),
        (b"GET / HTTP/1.1\r\nHost: local", 408),
        (post_head(10) + b"{", 408),
    ],
    ids=range(12),
)
def test_malformed_oversized_and_slow_requests(index, start_web, request_bytes, status):
    web = start_web("-i", index, "--max-request-bytes", "1k", "--stall-timeout", 0.5)
    with web.connect(request_bytes) as connection:
        head, body = read_all(connection).split(b"\r\n\r\n")
    assert int(head.split()[1]) == status and "error" in json.loads(body)
    assert web.rows("/api/x/count", '{"pattern":"GAT"}'.ljust(1000))[0]["count"] == 1


def test_requests_share_a_connection(index, start_web):
    with start_web("-i", index).connect(post_head(15, "Expect: 100-continue\r\n")) as connection:
        assert connection.recv(100).startswith(b"HTTP/1.1 100 ")
        head = get(COUNT).replace(b"GET", b"HEAD")
        connection.sendall(b'{"pattern":"A"}' + get("/api/y/list") + head + get(COUNT, "1.0"))
        replies = read_all(connection)
    assert re.findall(rb"HTTP/1.1 (\d+)", replies) == [b"200", b"404", b"200", b"200"]
    assert re.findall(rb'"count":(\d)', replies) == [b"3", b"1"]


def test_large_bodies_are_bounded_together(index, start_web):
    web = start_web("-i", index, "--max-request-bytes", 1000)
    with contextlib.ExitStack() as stack:
        for _ in range(8):
            stack.enter_context(web.connect(post_head(1000) + b" " * 999))
        wait_until(lambda: web.fetch("/api/x/count", {"pattern": "A"}).status == 429, "shedding")
        assert web.fetch(COUNT).status == 200
    wait_until(lambda: web.fetch("/api/x/count", {"pattern": "A"}).status == 200, "recovery")


def test_idle_and_slow_clients_keep_nobody_out(index, start_web):
    web = start_web("-i", index, "--max-connections", 4)
    with contextlib.ExitStack() as stack:
        waiting = [stack.enter_context(web.connect(sent)) for sent in (b"", b"GET /", b"", b"G") * 3]
        assert web.fetch(COUNT).status == 200
        for connection in waiting[:8]:
            with contextlib.suppress(ConnectionResetError):
                assert connection.recv(1) == b""


def test_excess_calls_are_shed_until_a_deaf_client_is_dropped(huge, start_web):
    web = start_web("-i", huge, "--max-calls", 1, "--stall-timeout", 2)
    with web.open(ENDLESS):
        assert web.error("/api/huge/count?pattern=C")[:2] == (429, "RESOURCE_EXHAUSTED")
        assert web.fetch("/healthz").status == web.fetch("/").status == 200
        wait_until(lambda: web.fetch("/api/huge/count?pattern=C").status == 200, "room")


@pytest.mark.parametrize("target", [ENDLESS, QUIET])
def test_the_query_ends_when_its_caller_goes(huge, start_daemon, start_web, target):
    daemon = start_daemon(huge)
    with start_web("--server", daemon.address).connect(get(target)):
        daemon.wait_for_calls(1)
        wait_until(lambda: daemon.metric("process_cpu_seconds_total") > 0.1, "work")
    wait_until(lambda: daemon.metric("rif_requests_total", status="CANCELLED") >= 1, "the cancellation")
    daemon.wait_for_calls(0)


def test_a_timeout(huge, start_web):
    assert start_web("-i", huge).error(QUIET + "timeout=0.01")[:2] == (504, "DEADLINE_EXCEEDED")


def test_a_short_answer_that_fails_is_only_its_error(index, start_web):
    regions = {"region": ["a"] * 5000 + ["b"]}
    assert start_web("-i", index).error("/api/x/extract", regions)[:2] == (404, "NOT_FOUND")


@pytest.mark.parametrize("encoding", ["identity", "gzip"])
def test_a_stream_that_fails_does_not_look_complete(huge, start_daemon, start_web, encoding):
    daemon = start_daemon(huge)
    with start_web("--server", daemon.address).open(ENDLESS, Accept_Encoding=encoding) as reply:
        daemon.kill()
        with pytest.raises(http.client.IncompleteRead) as cut:
            reply.read()
    body = cut.value.partial
    if encoding == "gzip":
        decoder = zlib.decompressobj(31)
        body = decoder.decompress(body)
        assert not decoder.eof
    assert json.loads(body.splitlines()[-1])["error"]["code"] == "UNAVAILABLE"


def test_nor_does_it_in_http_1_0(huge, start_daemon, start_web):
    daemon = start_daemon(huge)
    web = start_web("--server", daemon.address)
    with web.connect(get("/api/huge/locate?pattern=A&limit=10000", "1.0")) as connection:
        assert len(rows_in(read_all(connection).split(b"\r\n\r\n")[1])) == 10_000
    with web.connect(get(ENDLESS, "1.0")) as connection, pytest.raises(ConnectionResetError):
        connection.recv(1)
        daemon.kill()
        read_all(connection)


def test_sigterm_drains(huge, start_web):
    web = start_web("-i", huge)
    with web.connect() as idle, web.open(ENDLESS + "&limit=500000") as reply:
        web.process.terminate()
        assert idle.recv(1) == b""
        with pytest.raises(ConnectionRefusedError):
            web.connect()
        assert reply.read().count(b"\n") == 500_000
    assert web.process.wait(TIMEOUT) == 0


def test_it_still_answers_during_the_drain_delay(index, start_web):
    web = start_web("-i", index, drain_delay=1000)
    assert web.fetch("/healthz").status == 200
    web.process.terminate()
    wait_until(lambda: web.fetch("/healthz").status == 503, "draining")
    assert web.fetch(COUNT, Connection="keep-alive").getheader("Connection") == "close"
    web.process.send_signal(signal.SIGINT)
    assert web.process.wait(TIMEOUT) == 0


def test_the_drain_has_an_end(huge, start_web):
    web = start_web("-i", huge, "--drain-timeout", 0.1, "--stall-timeout", 1000)
    with web.open(ENDLESS) as reply:
        web.process.terminate()
        assert web.process.wait(TIMEOUT) == 0
        with pytest.raises((http.client.IncompleteRead, ConnectionResetError)):
            reply.read()


def test_the_forms_of_request_that_http_allows(tmp_path, start_web):
    web = start_web("--index", build_index(tmp_path / "x.rif", {"a": "GATTACA"}))
    head = b" HTTP/1.1\r\nHost: elsewhere.example\r\n\r\n"
    requests = b"\r\nGET http://localhost/api/x/count?pattern=A" + head + b"\r\n\nGET HTTP://evil.example"
    with web.connect(requests + b" HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n") as connection:
        replies = read_all(connection)
    assert re.findall(rb"HTTP/1.1 (\d+)", replies) == [b"200", b"403"] and b'"count":3' in replies
    reply = web.fetch("/fasta/x.fa", method="HEAD", Range="bytes=0-1")
    assert (reply.status, reply.getheader("Content-Length")) == (200, "11")


def test_the_front_has_metrics(tmp_path, start_web):
    web = start_web("--index", build_index(tmp_path / "x.rif", {"a": "GATTACA"}))
    for target in "/api/x/count?pattern=A", "/api/x/count", "/api/x/secret", "/secret":
        web.fetch(target)
    text = web.fetch("/metrics").body
    subprocess.run(["promtool", "check", "metrics"], input=text, check=True)
    for labels in (
        'route="count",status="200"} 1',
        'route="count",status="400"} 1',
        'route="other",status="404"} 2',
    ):
        assert b"rif_web_requests_total{" + labels.encode() in text
    assert b"secret" not in text and b"rif_web_calls_in_flight 0" in text
    manual = (ROOT / "docs" / "http.md").read_text()
    assert all(f"`{name}`" in manual for name in re.findall(r"# TYPE (\S+)", text.decode()))

"""The bounds on requests, calls and connections, over TLS, IPv6 and Unix sockets too."""

import concurrent.futures
import contextlib
import random
import signal
import socket
import ssl
import subprocess
import threading

import grpc
import pytest

from harness import SANITIZED, Daemon, build_index, failure, reflect, reflection, wait_until
from mocks import DeafClient, endpoint

COUNT = "/rif.v1.RifService/Count"
HEALTH = "/grpc.health.v1.Health/Check"
LIMIT = 2_000_000
TEXT = "".join(random.Random(1).choices("ACGT", k=100_000))


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return build_index(tmp_path_factory.mktemp("transports") / "x.rif", {"a": "GATTACA"})


def make_certificate(folder):
    """Writes a new self-signed pair, and returns the daemon's flags and the client's credentials."""
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=server"
    command += " -addext subjectAltName=IP:127.0.0.1,IP:::1 -keyout key -out cert"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    flags = ["--tls-cert", folder / "cert", "--tls-key", folder / "key"]
    return flags, grpc.ssl_channel_credentials((folder / "cert").read_bytes())


@pytest.fixture(scope="module", autouse=True)
def silent_connections(index, tmp_path_factory):
    """Opened first, so that their 10 seconds pass while the other tests run."""
    flags, credentials = make_certificate(tmp_path_factory.mktemp("silent"))
    with Daemon(index) as plain, Daemon(index, *flags, credentials=credentials) as secure:
        with contextlib.ExitStack() as stack:
            yield [
                (daemon, stack.enter_context(socket.create_connection(endpoint(daemon.address), timeout=40)))
                for daemon in (plain, secure)
            ]


@pytest.fixture(params=["ipv4-tls", "ipv6", "ipv6-tls", "unix"])
def start(request, index, tmp_path, start_daemon):
    family, _, tls = request.param.partition("-")
    if family == "ipv6":
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            pytest.skip("this machine has no IPv6")
    listen = {"ipv4": "127.0.0.1:0", "ipv6": "[::1]:0", "unix": f"unix:{tmp_path}/socket"}[family]
    flags, credentials = make_certificate(tmp_path) if tls else ([], None)
    return lambda *more: start_daemon(index, *flags, *more, listen=listen, credentials=credentials)


def test_the_size_limit_is_exact_and_applies_on_the_way(start, pb):
    daemon = start("--max-request-bytes", LIMIT)
    idle, send = daemon.peak_memory(), daemon.channel.unary_unary(COUNT)
    largest = pb.CountRequest(patterns=[b"G" * (LIMIT - 4)]).SerializeToString()
    assert len(largest) == LIMIT
    for request in (largest + b"\0", bytes(60_000_000)):
        status, message = failure(lambda: send(request))
        assert status == "RESOURCE_EXHAUSTED" and f"{LIMIT} bytes" in message
        assert pb.CountResponse.FromString(send(largest)).counts == [0]
    assert SANITIZED or daemon.peak_memory() - idle < 30e6
    assert daemon.metric("rif_rejections_total", reason="limit") == 2
    wait_until(lambda: daemon.metric("rif_call_memory_bytes") == 0, "the memory to come back")
    assert "warning" not in daemon.log()


def test_callers_who_are_not_let_in_cost_little_each(start, tmp_path):
    (tmp_path / "tokens").write_text("secret\n")
    daemon = start("--token-file", tmp_path / "tokens")
    idle, request = daemon.peak_memory(), bytes(100_000_000)
    for method, status in [(COUNT, "UNAUTHENTICATED"), (HEALTH, "RESOURCE_EXHAUSTED")]:
        send = daemon.channel.unary_unary(method)
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            assert set(pool.map(lambda _: failure(lambda: send(request))[0], range(4))) == {status}
    assert SANITIZED or daemon.peak_memory() - idle < 100e6  # Their windows, at their widest.
    assert daemon.metric("rif_rejections_total", reason="unauthenticated") == 4
    assert daemon.serving()


def test_the_standard_services_refuse_large_and_compressed_requests(index, start_daemon):
    daemon = start_daemon(index)
    check = daemon.channel.unary_unary(HEALTH)
    for call in (check, lambda request: reflection(daemon.channel)(iter([request]))):
        status, message = failure(lambda: call(bytes(16_385)))
        assert status == "RESOURCE_EXHAUSTED" and "16384" in message
    assert daemon.metric("rif_requests_total") == daemon.metric("rif_rejections_total") == 0
    for compression in (grpc.Compression.Gzip, grpc.Compression.Deflate):
        assert failure(lambda: check(bytes(1_000_000), compression=compression))[0] == "UNIMPLEMENTED"


def test_certificates_are_read_at_the_start_only(index, tmp_path, start_daemon):
    flags, credentials = make_certificate(tmp_path)
    (tmp_path / "tokens").write_text("secret\n")
    daemon = start_daemon(index, *flags, "--token-file", tmp_path / "tokens", credentials=credentials)
    first = (tmp_path / "cert").read_text()
    make_certificate(tmp_path)
    (tmp_path / "tokens").unlink()
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_for_log("keeping the old tokens")
    context = ssl.create_default_context(cadata=first)
    context.set_alpn_protocols(["h2"])
    with socket.create_connection(endpoint(daemon.address), timeout=20) as connection:
        context.wrap_socket(connection, server_hostname="127.0.0.1").close()


def test_a_call_past_max_calls_is_shed_unread_and_the_standard_services_answer(index, start_daemon):
    daemon = start_daemon(index, "--max-calls", 1)
    count, done = daemon.channel.stream_unary(COUNT), threading.Event()

    def late_request():
        done.wait()
        yield b"\x12\x01A"

    try:
        first = count.future(late_request())
        daemon.wait_for_calls(1)
        status, message = failure(lambda: count(late_request(), timeout=20))
        assert status == "RESOURCE_EXHAUSTED" and "limit of 1 calls" in message
        assert daemon.serving() and b"RifService" in reflect(daemon.channel, b"\x3a\x00")
    finally:
        done.set()
    assert first.result().endswith(b"\x03")


def test_a_shed_call_is_told_whether_it_would_fit_an_idle_daemon(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--max-memory", "40M")

    def sort(hits):
        return pb.LocateRequest(patterns=[b"A"], sort=True, limit=hits)

    too_large, fitting = sort(2_000_000), sort(1_200_000)  # 32 and 19 MB.
    assert "three quarters" in failure(lambda: daemon.stub.Locate(too_large))[1]
    wait_until(lambda: daemon.metric("rif_call_memory_bytes") == 0, "the memory to come back")
    with DeafClient(daemon.address, "/rif.v1.RifService/Locate", fitting.SerializeToString(), 0):
        wait_until(lambda: daemon.metric("rif_call_memory_bytes") > 19e6, "the sort")
        assert "try again later" in failure(lambda: daemon.stub.Locate(fitting))[1]
    wait_until(lambda: daemon.metric("rif_call_memory_bytes") == 0, "the memory to come back")
    assert sum(len(reply.hits.offsets) for reply in daemon.stub.Locate(fitting)) == 1_200_000


@pytest.mark.parametrize(
    "rpc, fields, bytes_each",
    [
        ("MatchingStatistics", {"positions": True}, 60),
        ("FindNovel", {}, 60),
        ("FindMems", {"min_length": 20}, 60),
        ("FindMems", {"min_length": 1}, 150),
    ],
)
def test_a_matching_query_fits_its_stated_memory(tmp_path, start_daemon, pb, rpc, fields, bytes_each):
    query = "".join(random.Random(2).choices("ACGT", k=600_000)).encode()
    budget = bytes_each * len(query) * 4 // 3
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": TEXT}), "--max-memory", budget)
    request = getattr(pb, f"{rpc}Request")(patterns=[query], both_strands=True, **fields)
    assert list(getattr(daemon.stub, rpc)(request))


def test_a_connection_that_never_speaks_is_closed(silent_connections):
    for daemon, connection in silent_connections:
        while connection.recv(1 << 16):
            pass
        assert daemon.count("A").counts == [3]

"""Limits, overload, and clients that misbehave."""

import json
import random
import socket
import subprocess
import threading

import grpc
import pytest

from harness import RIF, SANITIZED, build_index, failure, outcome, reflection, repeating, run_rif, wait_until
from mocks import DeafClient

COUNT = "/rif.v1.RifService/Count"


def assert_memory_stayed_below(daemon, megabytes):
    assert SANITIZED or daemon.peak_memory() < 1e6 * megabytes


def test_each_limit_has_a_clear_status(huge, start_daemon, pb):
    daemon = start_daemon(
        huge,
        "--max-request-bytes",
        1000,
        "--max-patterns",
        3,
        "--max-pattern-bytes",
        5,
        "--max-hits",
        150,
        "--max-sorted-hits",
        50,
        "--max-positions",
        100,
    )

    def locate(*patterns, **fields):
        return lambda: list(daemon.stub.Locate(pb.LocateRequest(patterns=patterns, **fields)))

    def mems(*patterns, positions):
        return lambda: daemon.stub.FindMems(pb.FindMemsRequest(patterns=patterns, max_positions=positions))

    for call, words in [
        (lambda: daemon.count("A" * 1000), "1000"),
        (lambda: daemon.count(*"ACGT"), "--max-patterns"),
        (lambda: daemon.count("A", "A" * 6), "pattern 1"),
        (locate(b"C", b"C"), "200 hits"),
        (locate(b"C", sort=True), "100 hits to sort"),
        (lambda: daemon.stub.CountByDocument(pb.CountByDocumentRequest(patterns=[b"A"])), "150"),
        (mems(b"C", positions=101), "--max-positions"),
        (mems(b"C", b"C", positions=100), "--max-hits"),
    ]:
        status, message = failure(call)
        assert status == "RESOURCE_EXHAUSTED" and words in message
    assert daemon.count("AAAAC", "C", "G").counts == [100, 100, 0]
    assert locate(b"A", limit=50, sort=True)()[0].groups.totals == [100_000_000]
    assert daemon.metric("rif_rejections_total", reason="limit") == 8


def test_a_hundred_million_hits_stream_in_bounded_memory(huge, start_daemon, pb):
    daemon = start_daemon(huge)
    locate = daemon.channel.unary_stream("/rif.v1.RifService/Locate", pb.LocateRequest.SerializeToString)
    assert max(map(len, locate(pb.LocateRequest(patterns=[b"A"])))) < 1.1 * 2**20
    wait_until(lambda: daemon.metric("rif_hits_total") == 100_000_000, "all hits")
    assert_memory_stayed_below(daemon, 150)


def test_stalled_readers_neither_starve_counts_nor_stay(huge, start_daemon, pb):
    request = pb.LocateRequest(patterns=[b"A"])
    daemon = start_daemon(huge, "--threads", 1, "--max-streams", 6)
    streams = [daemon.stub.Locate(request) for _ in range(6)]
    daemon.wait_for_calls(6)
    assert failure(lambda: daemon.stub.Locate(request))[0] == "RESOURCE_EXHAUSTED"
    assert daemon.count("C").counts == [100] and daemon.serving()
    assert daemon.metric("rif_rejections_total", reason="overload") == 1
    assert_memory_stayed_below(daemon, 200)
    for stream in streams:
        stream.cancel()
    daemon.wait_for_calls(0)

    daemon = start_daemon(huge, "--stall-timeout", 0.2)
    stream = daemon.stub.Locate(request)
    wait_until(lambda: daemon.metric("rif_rejections_total", reason="stalled") == 1, "the stall")
    daemon.wait_for_calls(0)
    assert failure(lambda: stream)[0] in ("RESOURCE_EXHAUSTED", "INTERNAL", "CANCELLED")


@pytest.mark.parametrize("method, window", [("Count", 0), ("Locate", 0), ("Locate", 1 << 30)])
def test_a_client_that_takes_no_reply_holds_no_thread(huge, start_daemon, pb, method, window):
    daemon = start_daemon(huge, "--stall-timeout", 0.2)
    request = pb.LocateRequest(patterns=[b"A"]).SerializeToString()
    with DeafClient(daemon.address, f"/rif.v1.RifService/{method}", request, window):
        wait_until(lambda: daemon.metric("rif_rejections_total", reason="stalled") == 1, "the stall", 60)
        daemon.wait_for_calls(0)


def test_a_client_that_sends_no_request_is_sent_away(huge, start_daemon):
    daemon = start_daemon(huge, "--stall-timeout", 0.2)
    never = threading.Event()

    def silence():
        never.wait()
        yield b""

    try:
        for call in (daemon.channel.stream_stream(COUNT), reflection(daemon.channel)):
            status, message = failure(lambda: call(silence(), timeout=60))
            assert status == "RESOURCE_EXHAUSTED" and "--stall-timeout" in message
    finally:
        never.set()


def test_the_clients_own_limit_decides_on_a_huge_row(tmp_path, start_daemon, pb):
    text = "ACGT" * 1_150_000
    (tmp_path / "pattern").write_text(text)
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": text}))
    request = pb.LocateRequest(patterns=[text.encode()], context=1)
    for server in (daemon, start_daemon("--shard", daemon.address)):
        status, message = failure(lambda: server.stub.Locate(request))
        assert status == "RESOURCE_EXHAUSTED" and "larger than max" in message
        with grpc.insecure_channel(server.address, [("grpc.max_receive_message_length", -1)]) as channel:
            locate = channel.unary_stream("/rif.v1.RifService/Locate")
            for metadata in [], [("rif-replies", "any-size")]:
                (reply,) = locate(request.SerializeToString(), metadata=metadata)
                assert pb.LocateResponse.FromString(reply).contexts == [text.encode()]
        shown = run_rif("locate", "--server", server.address, "--context", 1, "-f", tmp_path / "pattern")
        assert shown.stdout.endswith(f"\t{text}\n".encode())


@pytest.mark.parametrize("status", ["CANCELLED", "DEADLINE_EXCEEDED"])
def test_work_for_a_call_that_has_ended_stops(huge, start_daemon, pb, status):
    daemon = start_daemon(huge, "--threads", 1, "--max-hits", "1e15")
    # Hours of work, with no reply before its end.
    request = pb.CountByDocumentRequest(patterns=[b"A"] * 100_000)
    stream = daemon.stub.CountByDocument(request, timeout=None if status == "CANCELLED" else 1)
    if status == "CANCELLED":
        daemon.wait_for_calls(1)
        assert daemon.count("C").counts == [100] and daemon.serving()
        stream.cancel()
    assert failure(lambda: stream)[0] == status
    wait_until(lambda: daemon.metric("rif_requests_total", method="CountByDocument") == 1, "its end")


def test_malformed_and_oversized_requests(huge, start_daemon, pb):
    daemon = start_daemon(huge)
    send = daemon.channel.unary_unary(COUNT)
    assert failure(lambda: send(b"\x12\x7fA")) == (
        "INVALID_ARGUMENT",
        "the request is not a valid rif.v1.CountRequest",
    )
    assert failure(lambda: daemon.channel.stream_unary(COUNT)(iter([])))[0] in (
        "INVALID_ARGUMENT",
        "INTERNAL",
    )
    for method in (COUNT, "/grpc.health.v1.Health/Watch"):
        assert "several" in failure(lambda: daemon.channel.stream_stream(method)(iter([b"", b""])))[1]
    assert failure(lambda: send(bytes(40_000_000)))[0] == "RESOURCE_EXHAUSTED"
    assert "--max-patterns" in failure(lambda: send(b"\x12\x00" * 15_000_000))[1]
    assert failure(lambda: send(bytes(300_000_000), compression=grpc.Compression.Gzip))[0] == "UNIMPLEMENTED"

    rng = random.Random(1)
    valid = pb.LocateRequest(
        target={"index": "huge"}, patterns=[b"AC"], limit=3, context=2
    ).SerializeToString()
    for method in pb.DESCRIPTOR.services_by_name["RifService"].methods_by_name:
        call = daemon.channel.unary_stream(f"/rif.v1.RifService/{method}")
        for _ in range(30):
            mutated = bytes(rng.randrange(256) if rng.random() < 0.1 else byte for byte in valid)
            assert outcome(lambda: next(call(mutated))) not in ("UNKNOWN", "INTERNAL", "UNAVAILABLE")
    host, port = daemon.address.split(":")
    for garbage in (b"GET / HTTP/1.1\r\n\r\n", b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + rng.randbytes(999)):
        with socket.create_connection((host, port)) as connection:
            connection.sendall(garbage)
    assert daemon.count("C").counts == [100]
    assert_memory_stayed_below(daemon, 250)


def test_connections_are_limited(huge, start_daemon):
    daemon = start_daemon(huge, "--max-connections", 3)
    address = tuple(daemon.address.split(":"))
    with socket.create_connection(address), socket.create_connection(address):
        with socket.create_connection(address, timeout=20) as refused:
            assert refused.recv(1) == b""
        assert daemon.metric("rif_rejections_total", reason="connections") == 1
        assert daemon.count("C").counts == [100]
    wait_until(lambda: daemon.metric("rif_connections") == 1, "the connections to close")
    run_rif("health", "--server", daemon.address)


def test_health_watches_are_limited_and_leave_room_for_checks(huge, start_daemon):
    daemon = start_daemon(huge, "--max-connections", 2)
    watch = daemon.channel.unary_stream("/grpc.health.v1.Health/Watch")
    watches = [(news := watch(b""), next(news)) for _ in range(4)]
    assert "--max-connections" in failure(lambda: watch(b""))[1] and daemon.serving()
    watches[0][0].cancel()
    wait_until(lambda: outcome(lambda: next(watch(b""))) == b"\x08\x01", "room for a watch")


def test_ten_times_the_sustainable_load_is_shed(tmp_path, start_daemon):
    index = build_index(tmp_path / "x.rif", {"a": "".join(random.Random(1).choices("ACGT", k=200_000))})
    daemon = start_daemon(index, "--threads", 1, "--max-calls", 8)
    load = ["load", "--server", daemon.address, "--json", "--rpc", "docs", "--length", "1", "--batch", "8"]
    sustainable = json.loads(run_rif(*load, "--duration", 1).stdout)["calls"]

    def check_health():
        assert daemon.serving()

    with repeating(check_health):
        flood = subprocess.run(
            [RIF, *load, "--duration", "2", "--rate", str(10 * sustainable + 10)], capture_output=True
        )
    report = json.loads(flood.stdout)
    assert flood.returncode == 1 and report["calls"] > 0
    assert report["errors_by_code"].keys() == {"RESOURCE_EXHAUSTED"}
    assert_memory_stayed_below(daemon, 150)
    daemon.wait_for_calls(0)
    run_rif(*load, "--duration", 0.2)

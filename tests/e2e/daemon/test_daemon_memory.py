"""One budget bounds the memory of all calls, from their first byte."""

import concurrent.futures
import contextlib
import random
import socket
import threading

import grpc
import pytest

from harness import SANITIZED, build_index, failure, wait_until
from mocks import DeafClient, SharedAddress

COUNT = "/rif.v1.RifService/Count"
HEALTH = "/grpc.health.v1.Health/Check"


def assert_growth_below(daemon, idle, megabytes):
    assert SANITIZED or daemon.peak_memory() - idle < 1e6 * megabytes


def wait_for_all_memory(daemon):
    wait_until(lambda: daemon.metric("rif_call_memory_bytes") == 0, "the memory to come back")


@pytest.mark.parametrize("transport", ["tcp", "unix"])
def test_a_caller_without_a_token_costs_only_a_window(huge, tmp_path, start_daemon, transport):
    (tmp_path / "tokens").write_text("secret\n")
    listen = "127.0.0.1:0" if transport == "tcp" else f"unix:{tmp_path}/socket"
    daemon = start_daemon(huge, "--token-file", tmp_path / "tokens", listen=listen)
    idle, request = daemon.peak_memory(), bytes(200_000_000)
    # A call that has yet to send its request must not take the blame for the health check's.
    release = threading.Event()
    late = daemon.channel.stream_unary(COUNT).future(
        (b"" for _ in iter(release.wait, True)), metadata=[("authorization", "Bearer secret")]
    )
    daemon.wait_for_calls(1)
    assert failure(lambda: daemon.channel.unary_unary(HEALTH)(request))[0] == "RESOURCE_EXHAUSTED"
    release.set()
    assert "no request" in late.exception().details()
    for method, status in [
        (COUNT, "UNAUTHENTICATED"),
        ("/grpc.reflection.v1.ServerReflection/ServerReflectionInfo", "UNAUTHENTICATED"),
        ("/no.Such/Method", "UNIMPLEMENTED"),
    ]:
        assert failure(lambda: daemon.channel.unary_unary(method)(request))[0] == status
    assert_growth_below(daemon, idle, 50)


@pytest.mark.parametrize("callers", [1, 12])
def test_oversized_requests_are_refused_on_their_way(huge, start_daemon, callers):
    daemon = start_daemon(huge, "--max-memory", "64M")
    idle, request = daemon.peak_memory(), bytes(120_000_000)
    send = daemon.channel.unary_unary(COUNT)
    with concurrent.futures.ThreadPoolExecutor(callers) as pool:
        ends = list(pool.map(lambda _: failure(lambda: send(request)), range(callers)))
    assert {status for status, _ in ends} == {"RESOURCE_EXHAUSTED"}
    assert all("--max-request-bytes" in words or callers > 1 and "--max-memory" in words for _, words in ends)
    assert_growth_below(daemon, idle, 64 + 8 * callers)  # Each has a window too.
    wait_for_all_memory(daemon)


def test_freed_memory_goes_back_to_the_system(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--max-memory", "400M")
    idle = daemon.metric("process_anonymous_memory_bytes")
    streams = [daemon.stub.Locate(pb.LocateRequest(patterns=[b"A"])) for _ in range(24)]
    for stream in streams:
        next(stream)
    assert daemon.metric("process_anonymous_memory_bytes") > idle + 80e6
    for stream in streams[:-1]:  # The last keeps the top of the heap in use.
        stream.cancel()
    wait_until(lambda: SANITIZED or daemon.metric("process_anonymous_memory_bytes") < idle + 60e6, "a trim")
    streams[-1].cancel()


def test_large_requests_side_by_side_are_not_taken_for_an_oversized_one(huge, start_daemon):
    daemon = start_daemon(huge, "--max-request-bytes", 3_000_100)
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        sizes = [3_000_000, 100_000, 10, 2_000_000] * 20
        assert all(reply.counts == [0] for reply in pool.map(lambda size: daemon.count("G" * size), sizes))


def test_a_request_that_is_slow_in_coming_outlives_an_oversized_one_before_it(huge, start_daemon):
    daemon = start_daemon(huge)
    go, release = threading.Event(), threading.Event()

    def send_after(event, request):
        event.wait()
        yield request

    send = daemon.channel.stream_unary(COUNT)
    oversized = send.future(send_after(go, bytes(200_000_000)))
    daemon.wait_for_calls(1)
    small = send.future(send_after(release, b""))
    daemon.wait_for_calls(2)
    go.set()
    refusal = oversized.exception()
    release.set()
    assert "--max-request-bytes" in refusal.details() and small.exception() is None


def test_two_hosts_with_one_port_number_are_told_apart(huge, start_daemon):
    daemon, release = start_daemon(huge), threading.Event()
    with socket.create_server(("127.0.0.2", 0)) as free:
        port = free.getsockname()[1]
    with contextlib.ExitStack() as stack:
        relays = [
            stack.enter_context(SharedAddress(daemon.address, source=(f"127.0.0.{i}", port))) for i in (2, 3)
        ]
        patient, greedy = (
            stack.enter_context(grpc.insecure_channel(relay.address, [("grpc.enable_http_proxy", 0)]))
            for relay in relays
        )
        small = patient.stream_unary(COUNT).future(b"" for _ in range(1) if release.wait())
        daemon.wait_for_calls(1)
        refusal = failure(lambda: greedy.unary_unary(COUNT)(bytes(200_000_000)))
        release.set()
        assert "--max-request-bytes" in refusal[1] and small.exception() is None


def test_stalled_sorts_stay_within_the_budget_and_leave_room_for_counts(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--max-memory", "200M")
    idle = daemon.peak_memory()
    request = pb.LocateRequest(patterns=[b"A"], sort=True, limit=4_000_000).SerializeToString()  # 64 MB each.
    with contextlib.ExitStack() as clients:
        for number in range(1, 9):
            clients.enter_context(DeafClient(daemon.address, "/rif.v1.RifService/Locate", request, 0))
            wait_until(
                lambda: daemon.metric("rif_call_memory_bytes") > 64e6 * min(number, 2)
                and daemon.metric("rif_rejections_total", reason="overload") == max(number - 2, 0),
                f"client {number} to be served or shed",
            )
        assert daemon.metric("rif_call_memory_bytes") < daemon.metric("rif_call_memory_limit_bytes") == 200e6
        assert daemon.count("C").counts == [100]
        assert_growth_below(daemon, idle, 200)
    wait_for_all_memory(daemon)


def test_every_query_answers_to_the_budget(tmp_path, start_daemon, pb):
    rng = random.Random(1)
    text = "".join(rng.choices("ACGT", k=100_000))
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": text}), "--max-memory", "16M")
    idle = daemon.peak_memory()
    for method in pb.DESCRIPTOR.services_by_name["RifService"].methods:
        fields = method.input_type.fields_by_name
        request = getattr(pb, method.input_type.name)()
        if "regions" in fields:
            request.MergeFrom(pb.ExtractRequest(regions=[{"number": 0, "end": 1}] * 400_000))
        elif "pairs" in fields:
            request.MergeFrom(pb.FindAmpliconsRequest(pairs=[{"forward": b"A", "reverse": b"C"}] * 400_000))
        elif "patterns" in fields:
            request.patterns.extend([text[:20].encode()] * 400_000)
        else:
            continue
        status, message = failure(lambda: getattr(daemon.stub, method.name)(request))
        assert status == "RESOURCE_EXHAUSTED" and "--max-memory" in message, method.name
    long_query = pb.MatchingStatisticsRequest(
        patterns=[text.encode() * 30], both_strands=True, positions=True
    )
    assert "the call needs" in failure(lambda: daemon.stub.MatchingStatistics(long_query))[1]
    unknown_fields = b"\x78\x00" * 4_000_000  # Each takes 16 bytes when parsed.
    assert "--max-memory" in failure(lambda: daemon.channel.unary_unary(COUNT)(unknown_fields))[1]
    assert daemon.metric("rif_rejections_total", reason="overload") == 0
    assert daemon.count(text[:20]).counts == [1]
    assert_growth_below(daemon, idle, 60)
    wait_for_all_memory(daemon)


def test_a_gateway_has_a_budget_too(tmp_path, start_daemon, pb):
    text = "".join(random.Random(1).choices("ACGT", k=3_000_000))
    shard = start_daemon(build_index(tmp_path / "x.rif", {"a": text[:1000]}))
    gateway = start_daemon("--shard", shard.address, "--max-memory", "32M")
    idle = gateway.peak_memory()
    status, message = failure(lambda: gateway.stub.FindMems(pb.FindMemsRequest(patterns=[text.encode()])))
    assert status == "RESOURCE_EXHAUSTED" and "--max-memory" in message
    assert_growth_below(gateway, idle, 70)
    wait_for_all_memory(gateway)

"""A gateway's own limits, and what it does when a replica or a part leaves in the middle."""

import concurrent.futures

import grpc

from harness import build_index, failure, outcome, wait_until


def serve(start_daemon, folder, content, *flags, name="x.rif"):
    folder.mkdir()
    return start_daemon(build_index(folder / name, content, *flags))


def test_a_draining_replica_is_left_while_it_still_takes_calls(huge, start_daemon):
    leaving, staying = start_daemon(huge, "--drain-delay", 60), start_daemon(huge)
    gateway = start_daemon("--shard", f"{leaving.address},{staying.address}")
    wait_until(lambda: gateway.count("C") and leaving.metric("rif_patterns_total"), "it to be used")
    leaving.process.terminate()

    def left():
        before = leaving.metric("rif_patterns_total")
        assert all(gateway.count("C").counts == [100] for _ in range(20))
        return leaving.metric("rif_patterns_total") == before

    wait_until(left, "the calls to move")
    assert leaving.count("C").counts == [100]
    leaving.kill()


def test_a_stream_that_has_begun_fails_with_its_replica(huge, start_daemon, pb):
    replicas = [start_daemon(huge) for _ in range(2)]
    gateway = start_daemon("--shard", ",".join(replica.address for replica in replicas))
    stream = gateway.stub.Locate(pb.LocateRequest(patterns=[b"A"]))
    next(stream)
    (busy,) = [replica for replica in replicas if replica.metric("rif_requests_in_flight")]
    busy.kill()
    assert failure(lambda: stream)[0] == "UNAVAILABLE"
    assert gateway.count("C").counts == [100]


def test_a_call_that_has_no_answer_yet_moves_when_its_replica_is_killed_or_frozen(huge, start_daemon, pb):
    replicas = [start_daemon(huge, "--threads", 1, "--max-hits", "1e15") for _ in range(3)]
    gateway = start_daemon("--shard", ",".join(replica.address for replica in replicas))
    stream = gateway.stub.CountByDocument(pb.CountByDocumentRequest(patterns=[b"A"] * 10_000))

    def take_the_busy_one():
        (busy,) = wait_until(lambda: [r for r in replicas if r.metric("rif_requests_in_flight")], "the call")
        replicas.remove(busy)
        return busy

    take_the_busy_one().kill()
    frozen = take_the_busy_one()
    with frozen.frozen():
        take_the_busy_one()
    frozen.wait_for_calls(0)
    assert not stream.done()
    stream.cancel()


def test_a_gateway_is_ready_without_its_shards_and_logs_their_return(huge, tmp_path, start_daemon):
    address = f"unix:{tmp_path}/socket"
    gateway = start_daemon("--shard", address)
    assert gateway.serving() and failure(lambda: gateway.count("C", timeout=1))
    gateway.wait_for_log("warning .*socket is down")
    start_daemon(huge, listen=address)
    wait_until(lambda: outcome(lambda: gateway.count("C").counts) == [100], "an answer")
    wait_until(lambda: gateway.count("C") and "socket is up" in gateway.log(), "a call to find it serving")


def test_the_gateway_ends_a_stalled_clients_call_at_the_shard(huge, start_daemon, pb):
    shard = start_daemon(huge, "--stall-timeout", 600)
    gateway = start_daemon("--shard", shard.address, "--stall-timeout", 0.2)
    stream = gateway.stub.Locate(pb.LocateRequest(patterns=[b"A"]))
    wait_until(lambda: shard.metric("rif_requests_total", method="Locate", status="CANCELLED"), "the end")
    assert gateway.metric("rif_rejections_total", reason="stalled") == 1
    stream.cancel()


def test_a_deadline_reaches_the_shard(start_daemon, pb):
    def seconds_left(_, context):
        return pb.CountResponse(counts=[min(int(context.time_remaining()), 10**6)]).SerializeToString()

    shard = grpc.server(concurrent.futures.ThreadPoolExecutor(2))
    listing = pb.ListIndexesResponse(indexes=[{"name": "x", "shard": {"count": 1}}]).SerializeToString()
    handlers = {
        "Count": grpc.unary_unary_rpc_method_handler(seconds_left),
        "ListIndexes": grpc.unary_unary_rpc_method_handler(lambda *_: listing),
    }
    shard.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("rif.v1.RifService", handlers)])
    port = shard.add_insecure_port("127.0.0.1:0")
    shard.start()
    try:
        assert 400 < start_daemon("--shard", f"127.0.0.1:{port}").count("A", timeout=500).counts[0] < 600
    finally:
        shard.stop(0).wait()


def test_no_shard_waits_for_another_to_be_asked(tmp_path, start_daemon, pb):
    documents = {"a": "A", "b": "AA"}
    shards = [serve(start_daemon, tmp_path / str(i), documents, "--shard", f"{i}/2") for i in range(2)]
    gateway = start_daemon(*(f"--shard={shard.address}" for shard in shards))
    assert gateway.count("A").counts == [3]
    for calls, (frozen, live) in enumerate([shards, shards[::-1]], start=2):
        with frozen.frozen():
            call = gateway.stub.Count.future(pb.CountRequest(patterns=[b"A"]))
            wait_until(lambda: live.metric("rif_patterns_total") >= calls, "the other shard to answer")
        assert call.result().counts == [3]


def test_the_limits_on_a_search_are_the_shards_own(huge, start_daemon, pb):
    flags = ["--max-sorted-hits", 1, "--max-search-steps", 1, "--max-match-bytes", 1]
    lenient = start_daemon("--shard", start_daemon(huge).address, *flags)
    strict = start_daemon("--shard", start_daemon(huge, *flags).address)
    for fields in ({"sort": True}, {"tolerance": {"mismatches": 1}}):
        request = pb.LocateRequest(patterns=[b"AAC"], limit=50, **fields)
        assert sum(len(reply.hits.offsets) for reply in lenient.stub.Locate(request)) == 50
        status, message = failure(lambda: strict.stub.Locate(request))
        assert status == "RESOURCE_EXHAUSTED" and "(at shard" in message


def test_a_gateway_holds_two_million_mem_positions(huge, start_daemon, pb):
    gateway = start_daemon("--shard", start_daemon(huge).address)
    request = pb.FindMemsRequest(patterns=[b"AG" * 220], min_length=1, max_positions=10_000)
    status, message = failure(lambda: gateway.stub.FindMems(request))
    assert status == "RESOURCE_EXHAUSTED" and "positions" in message


def test_a_listing_sums_the_shards_and_their_names_must_agree(tmp_path, start_daemon, pb):
    documents = {"a": "GATTACA", "b": "GATTAGATTA"}
    first, second, misnamed = (
        serve(start_daemon, tmp_path / str(number), documents, "--shard", shard, name=name)
        for number, (shard, name) in enumerate([("0/2", "x.rif"), ("1/2", "x.rif"), ("1/2", "y.rif")])
    )
    gateway = start_daemon("--shard", first.address, "--shard", second.address)
    whole, *shards = (
        d.stub.ListIndexes(pb.ListIndexesRequest()).indexes[0] for d in (gateway, first, second)
    )
    assert whole.runs == sum(shard.runs for shard in shards)
    assert whole.file_bytes == sum(shard.file_bytes for shard in shards)
    gateway = start_daemon("--shard", first.address, "--shard", misnamed.address)
    assert failure(lambda: gateway.count("A", index="x"))[0] == "NOT_FOUND"


def test_a_lost_part_is_named_by_its_place_unless_it_has_lines(tmp_path, start_daemon, pb):
    def locate_without_a_part(kind):
        parts = [serve(start_daemon, tmp_path / (kind + n), {n: "GATTACA"}, "--format", kind) for n in "abc"]
        gateway = start_daemon(*(f"--part={part.address}" for part in parts))
        parts[1].kill()
        return gateway.stub.Locate(pb.LocateRequest(target={"allow_partial": True}, patterns=[b"GAT"]))

    sequences, lines = map(locate_without_a_part, ["fasta", "lines"])
    (reply,) = sequences
    assert reply.origin.missing_shards == [1] and dict(reply.document_names) == {0: b"a", 1: b"c"}
    assert failure(lambda: lines)[0] == "UNAVAILABLE"

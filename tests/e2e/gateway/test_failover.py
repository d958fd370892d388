"""Replicas that freeze, drain, move or cannot be found."""

import concurrent.futures
import json
import signal
import subprocess
import time

import grpc
import pytest

from harness import RIF, build_index, failure, outcome, repeating, rif_error, rif_rows, run_rif, wait_until
from mocks import NameServer, SharedAddress, endpoint

COLLECTION = {"a": "GATTACA", "b": "GATTAGATTA"}
# Without failover a call would hang for 30 seconds.
DEADLINE = 10


@pytest.fixture
def index(tmp_path):
    return build_index(tmp_path / "x.rif", COLLECTION)


def count_until_all_have_answered(gateway, replicas):
    before = [replica.metric("rif_patterns_total") for replica in replicas]

    def all_answer():
        assert gateway.count("GAT", timeout=DEADLINE).counts == [3]
        return all(replica.metric("rif_patterns_total") > old for replica, old in zip(replicas, before))

    wait_until(all_answer, "every replica to be used")


@pytest.mark.parametrize("given_as", ["list", "name"])
def test_a_frozen_replica_is_set_aside_until_it_answers(index, start_daemon, pb, given_as):
    first = start_daemon(index)
    port = endpoint(first.address)[1]
    second = start_daemon(index, listen=f"127.0.0.2:{port}")
    with NameServer("127.0.0.1", "127.0.0.2") as names:
        shard = names.target(port) if given_as == "name" else f"{first.address},{second.address}"
        gateway = start_daemon("--shard", shard)
        count_until_all_have_answered(gateway, [first, second])
        with second.frozen():
            for _ in range(50):
                assert gateway.count("GAT", timeout=DEADLINE).counts == [3]
                (reply,) = gateway.stub.Locate(pb.LocateRequest(patterns=[b"GAT"]), timeout=DEADLINE)
                assert len(reply.hits.offsets) == 3
            assert 1 <= gateway.metric("rif_shard_calls_total", shard=shard, status="UNAVAILABLE") <= 3
            assert "does not answer" in gateway.log()
            if given_as == "list":
                assert gateway.metric("rif_shard_replica_up") == 1
                assert gateway.metric("rif_shard_replica_up", replica=first.address) == 1
        count_until_all_have_answered(gateway, [first, second])
        assert gateway.metric("rif_shard_replica_up") == shard.count(",") + 1


def test_a_client_passes_over_a_replica_that_is_frozen_from_the_start(index, start_daemon):
    frozen, live = start_daemon(index), start_daemon(index)
    with frozen.frozen():
        server = ["--server", f"{frozen.address},{live.address}", "--timeout", 4]
        assert rif_rows("count", *server, "GAT") == [("GAT", "3")]


def test_a_slow_answer_is_not_taken_for_silence(huge, start_daemon, pb):
    replicas = [start_daemon(huge, "--threads", 1, "--max-hits", "1e15") for _ in range(2)]
    gateway = start_daemon("--shard", ",".join(replica.address for replica in replicas))
    stream = gateway.stub.CountByDocument(pb.CountByDocumentRequest(patterns=[b"A"] * 100_000))
    time.sleep(2.5)
    assert sum(replica.metric("rif_requests_in_flight") for replica in replicas) == 1
    assert gateway.metric("rif_shard_calls_total") == 0
    stream.cancel()


def test_a_lone_daemon_that_pauses_is_waited_for(index, start_daemon, pb):
    daemon = start_daemon(index)
    gateway = start_daemon("--shard", daemon.address)
    gateway.count("GAT")
    with daemon.frozen():
        reply = gateway.stub.Count.future(pb.CountRequest(patterns=[b"GAT"]))
        gateway.wait_for_log("does not answer")
    assert reply.result().counts == [3]


def test_a_partial_answer_does_without_a_frozen_shard(tmp_path, start_daemon, pb):
    shards = []
    for number in range(2):
        (tmp_path / str(number)).mkdir()
        path = build_index(tmp_path / str(number) / "x.rif", COLLECTION, "--shard", f"{number}/2")
        shards.append(start_daemon(path))
    gateway = start_daemon(*(f"--shard={shard.address}" for shard in shards))

    def partial():
        request = pb.CountRequest(target={"allow_partial": True}, patterns=[b"GAT"])
        reply = gateway.stub.Count(request, timeout=DEADLINE)
        return list(reply.counts), list(reply.origin.missing_shards)

    assert partial() == ([3], [])
    with shards[1].frozen():
        assert [partial() for _ in range(20)] == [([1], [1])] * 20
        assert gateway.metric("rif_shard_replica_up", shard=shards[1].address) == 0
        assert outcome(lambda: gateway.count("GAT", timeout=0.3)) in ("DEADLINE_EXCEEDED", "UNAVAILABLE")
    wait_until(lambda: partial() == ([3], []), "the shard to be back")


def test_replacing_a_daemon_behind_one_address_fails_no_call(index, huge, start_daemon, pb):
    daemons = [start_daemon(index, huge, "--drain-delay", 0.5) for _ in range(2)]
    with SharedAddress(*(daemon.address for daemon in daemons)) as shared:
        client = start_daemon("--shard", shared.address)

        def count():
            assert client.count("GAT", index="x").counts == [3]

        with repeating(count, count):
            wait_until(lambda: daemons[0].metric("rif_patterns_total") > 0, "calls")
            # This keeps the drain going after its delay, with the connections open.
            stream = daemons[0].stub.Locate(pb.LocateRequest(target={"index": "huge"}, patterns=[b"A"]))
            next(stream)
            daemons[0].process.send_signal(signal.SIGTERM)
            time.sleep(3)
            assert daemons[1].metric("rif_patterns_total") > 0
            stream.cancel()


def test_a_lone_daemon_is_used_during_its_drain_delay(index, start_daemon):
    daemon = start_daemon(index, "--drain-delay", 60)
    daemon.process.send_signal(signal.SIGTERM)
    wait_until(lambda: not daemon.serving(), "NOT_SERVING")
    assert rif_rows("count", "--server", daemon.address, "GAT") == [("GAT", "3")]
    run_rif("load", "--server", daemon.address, "--duration", 0.1, "--length", 3)
    daemon.kill()


def test_a_missing_name_is_looked_up_without_ever_longer_pauses(index, start_daemon):
    daemon = start_daemon(index)
    with NameServer() as names:
        gateway = start_daemon("--shard", names.target(endpoint(daemon.address)[1]))

        def looked_up_often():
            assert failure(lambda: gateway.count("GAT"))[0] == "UNAVAILABLE"
            return names.lookups >= 12  # By itself gRPC takes five minutes over so many.

        wait_until(looked_up_often, "lookups", 40)
        names.hosts = ["127.0.0.1"]
        wait_until(lambda: outcome(lambda: gateway.count("GAT").counts) == [3], "an answer")


def test_a_connection_age_fails_no_call_even_without_retries(index, start_daemon):
    daemon = start_daemon(index, "--max-connection-age", 0.2)
    load = [RIF, "load", "--server", daemon.address, "--json", "--duration", "2", "GAT"]
    report = json.loads(subprocess.run([*load, "--concurrency", "8"], capture_output=True).stdout)
    assert report["calls"] > 0 and report["errors_by_code"] == {}


def test_a_last_reply_that_cannot_be_parsed_is_an_error(pb):
    whole = pb.ListDocumentsResponse(documents=[0], names=[b"a"], lengths=[1]).SerializeToString()
    replies = grpc.unary_stream_rpc_method_handler(lambda *_: iter([whole, whole[:-1]]))
    server = grpc.server(concurrent.futures.ThreadPoolExecutor(2))
    server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler("rif.v1.RifService", {"ListDocuments": replies})]
    )
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        assert "not a valid" in rif_error("list", "--documents", "--server", f"127.0.0.1:{port}")
    finally:
        server.stop(0).wait()

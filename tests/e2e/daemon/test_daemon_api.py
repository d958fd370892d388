"""The RPCs and metrics, as a Python client generated from the .proto alone sees them."""

import subprocess

import pytest
from google.protobuf import descriptor_pb2

import oracles
from harness import Daemon, build_index, failure, outcome, reflection, rif_rows, wait_until

COLLECTION = oracles.random_collection(11)
PATTERNS = oracles.random_patterns(12, COLLECTION)
ENCODED = [pattern.encode() for pattern in PATTERNS]
DNA = {"index": "dna"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("indexes")
    build_index(path / "dna.rif", COLLECTION)
    build_index(path / "graph.rif", b"digraph { 1 -> 2 [label=a]; 2 -> 3 [label=a] }")
    return path


@pytest.fixture(scope="module")
def daemon(folder):
    with Daemon(folder) as running:
        yield running


def test_count_locate_and_extract(daemon, pb):
    listed = daemon.stub.ListIndexes(pb.ListIndexesRequest()).indexes
    assert [index.name for index in listed] == ["dna", "graph"]
    counted = daemon.count(*PATTERNS, index="dna")
    assert counted.origin.identity == listed[0].identity
    assert counted.counts == [oracles.count(COLLECTION, pattern) for pattern in PATTERNS]

    (reply,) = daemon.stub.Locate(pb.LocateRequest(target=DNA, patterns=ENCODED, sort=True))
    assert reply.groups.sizes == reply.groups.totals == counted.counts
    assert [
        (reply.document_names[document].decode(), offset, "+")
        for document, offset in zip(reply.hits.documents, reply.hits.offsets)
    ] == [hit for pattern in PATTERNS for hit in oracles.locate(COLLECTION, pattern)]

    regions = [{"name": b"doc1", "start": 5, "end": 20}, {"number": 2}, {"expression": b"doc3:9-9999"}]
    (reply,) = daemon.stub.Extract(pb.ExtractRequest(target=DNA, regions=regions))
    assert [text.decode() for text in reply.texts] == [
        COLLECTION["doc1"][5:20],
        COLLECTION["doc2"],
        COLLECTION["doc3"][8:],
    ]
    assert reply.clipped == [False, False, True]


@pytest.mark.parametrize("through_gateway", [False, True])
@pytest.mark.parametrize("name_bytes, fresh_starts", [(5_000, 1), (60_000, 3)])
def test_names_come_once_if_asked(tmp_path, start_daemon, pb, through_gateway, name_bytes, fresh_starts):
    names = [f"{number}".ljust(name_bytes, "x") for number in range(300)]
    server = start_daemon(build_index(tmp_path / "long.rif", dict.fromkeys(names, "GATTACA")))
    if through_gateway:
        server = start_daemon("--shard", server.address)
    request = pb.LocateRequest(patterns=[b"GAT", b"ACA"], sort=True)
    replies = list(server.stub.Locate(request, metadata=[("rif-names", "once")]))
    known, located = {}, []
    for reply in replies:
        if reply.new_names.fresh_start:
            known = {}
        assert not reply.document_names and known.keys().isdisjoint(reply.new_names.documents)
        known.update(zip(reply.new_names.documents, reply.new_names.names))
        located += [known[document].decode() for document in reply.hits.documents]
    assert located == names * 2
    assert len(replies) > 1 and sum(reply.new_names.fresh_start for reply in replies) == fresh_starts
    assert [row[0] for row in rif_rows("locate", "--sort", "-s", server.address, "GAT", "ACA")] == names * 2


def test_graphs_answer_count_and_locate_only(daemon, pb):
    request = {"target": {"index": "graph"}, "patterns": [b"a", b"aa"]}
    assert daemon.stub.Count(pb.CountRequest(**request)).counts == [2, 1]
    assert next(daemon.stub.Locate(pb.LocateRequest(**request))).vertices == [b"2", b"3", b"3"]
    assert failure(lambda: daemon.stub.FindMems(pb.FindMemsRequest(**request)))[0] == "FAILED_PRECONDITION"


def test_errors_have_canonical_codes_and_name_the_item(daemon, pb):
    def extract(**region):
        return lambda: daemon.stub.Extract(pb.ExtractRequest(target=DNA, regions=[region]))

    for call, code, words in [
        (lambda: daemon.count("A", "", index="dna"), "INVALID_ARGUMENT", "pattern 1"),
        (lambda: daemon.count("A"), "INVALID_ARGUMENT", "'graph'"),
        (lambda: daemon.count("A", index="x" * 50_000), "NOT_FOUND", "'dna'"),
        (extract(name=b"dok1"), "NOT_FOUND", "'doc1'"),
        (extract(name=b"doc1", start=999), "OUT_OF_RANGE", str(len(COLLECTION["doc1"]))),
    ]:
        status, message = failure(call)
        assert status == code and words in message


@pytest.mark.parametrize("version", ["v1", "v1alpha"])
def test_reflection_describes_each_service_in_a_reply_of_its_own(daemon, version):
    services = {
        b"rif.v1.RifService": "FindNovel",
        b"grpc.health.v1.Health": "Watch",
        f"grpc.reflection.{version}.ServerReflection".encode(): "ServerReflectionInfo",
    }
    requests = [b"\x3a\x00", *(b"\x22" + bytes([len(name)]) + name for name in [*services, b"no.Such"])]
    listed, *described, unknown = reflection(daemon.channel, version)(iter(requests))
    assert all(name in listed for name in services) and b"no such" in unknown
    methods = [
        descriptor_pb2.MethodDescriptorProto(name=name).SerializeToString() for name in services.values()
    ]
    assert [[method for method in methods if method in reply] for reply in described] == [
        [m] for m in methods
    ]


def test_health_knows_its_services_and_tells_watchers_of_a_drain(folder, start_daemon):
    daemon = start_daemon(folder, "--drain-delay", 60)
    check = daemon.channel.unary_unary("/grpc.health.v1.Health/Check")
    watch = daemon.channel.unary_stream("/grpc.health.v1.Health/Watch")
    serving, not_serving, unknown = b"\x08\x01", b"\x08\x02", b"\x08\x03"
    assert check(b"\x0a\x11rif.v1.RifService") == serving
    assert outcome(lambda: check(b"\x0a\x01x")) == "NOT_FOUND" and next(watch(b"\x0a\x01x")) == unknown
    assert outcome(lambda: check(b"\x0a\x05x")) == "INVALID_ARGUMENT"
    news = watch(b"")
    assert next(news) == serving
    daemon.process.terminate()
    assert next(news) == not_serving == check(b"")
    daemon.kill()


def test_metrics_count_what_was_served(folder, start_daemon, pb):
    daemon = start_daemon(folder)
    counted = daemon.count(*PATTERNS, index="dna")
    located = list(daemon.stub.Locate(pb.LocateRequest(target=DNA, patterns=ENCODED)))
    assert outcome(lambda: daemon.count("", index="dna")) == "INVALID_ARGUMENT"
    assert outcome(lambda: daemon.count("A", index='forged"} 1\n')) == "NOT_FOUND"

    wait_until(lambda: daemon.metric("rif_requests_total") == 4, "the calls to be counted")
    for method, index, status in [
        ("Count", "dna", "OK"),
        ("Locate", "dna", "OK"),
        ("Count", "dna", "INVALID_ARGUMENT"),
        ("Count", "", "NOT_FOUND"),
    ]:
        assert daemon.metric("rif_requests_total", method=method, index=index, status=status) == 1
    assert daemon.metric("rif_request_duration_seconds_count", method="Count") == 3
    assert daemon.metric("rif_patterns_total", index="dna") == 2 * len(PATTERNS)
    assert daemon.metric("rif_hits_total") == sum(counted.counts)
    assert daemon.metric("rif_response_bytes_total") == sum(r.ByteSize() for r in [counted, *located])
    assert daemon.metric("rif_requests_in_flight") == 0
    assert daemon.metric("rif_index_size_bytes", index="dna") == (folder / "dna.rif").stat().st_size
    assert daemon.metric("rif_index_length", index="dna") == sum(map(len, COLLECTION.values()))
    assert daemon.metric("rif_index_runs") > 0 < daemon.metric("rif_index_load_seconds")
    assert "forged" not in daemon.metrics()
    subprocess.run(["promtool", "check", "metrics"], input=daemon.metrics().encode(), check=True)

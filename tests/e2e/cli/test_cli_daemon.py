"""How the command line behaves towards a daemon: load, health, replicas, and bad replies."""

import concurrent.futures
import contextlib
import json
import threading
import time

import grpc
import pytest

import oracles
from harness import LOAD_MODES, Daemon, build_index, rif_error, rif_rows, run_rif, stubs

COLLECTION = oracles.random_collection(7)


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return build_index(tmp_path_factory.mktemp("index") / "i.rif", COLLECTION)


@pytest.fixture(scope="module")
def server(index):
    with Daemon(index) as daemon:
        yield ["--server", daemon.address]


@pytest.fixture
def scripted():
    """Starts a server whose RPCs are the given functions, to make faults that rifd cannot."""
    with contextlib.ExitStack() as stack:

        def start(**handlers):
            services = stubs()[1]
            servicer = services.RifServiceServicer()
            vars(servicer).update(handlers)
            fake = grpc.server(concurrent.futures.ThreadPoolExecutor(4))
            services.add_RifServiceServicer_to_server(servicer, fake)
            port = fake.add_insecure_port("127.0.0.1:0")
            fake.start()
            stack.callback(fake.stop, None)
            return ["--server", f"127.0.0.1:{port}"]

        yield start


def load(*args, status=0):
    return json.loads(run_rif("load", "--json", *args, status=status).stdout)


@pytest.mark.parametrize("rpc", LOAD_MODES)
def test_load_makes_every_call(server, rpc):
    report = load(*server, "--rpc", rpc, "--batch", 3, "--samples", 20, "--duration", 0.1, "--connections", 2)
    assert (report["rpc"], report["errors"], report["errors_by_code"]) == (rpc, 0, {})
    assert report["calls"] > 0
    latencies = [report[f"{key}_ms"] for key in ("p50", "p90", "p99", "p99.9", "max")]
    assert 0 < latencies[0] and latencies == sorted(latencies)


def test_load_counts_errors_by_code(server):
    report = load(*server, "--name", "absent", "--duration", 0.1, "ACGT", status=1)
    assert report["calls"] == 0 < report["errors"]
    assert report["errors_by_code"] == {"NOT_FOUND": report["errors"]}


def test_open_loop_latency_counts_from_when_a_call_was_due(scripted, pb):
    def count(request, _):
        time.sleep(0.05)
        return pb.CountResponse(counts=[0] * len(request.patterns))

    report = load(
        *scripted(Count=count), "--rate", 200, "--concurrency", 1, "--duration", 1, "--warmup", 0, "A"
    )
    assert report["calls"] + report["unsent"] == 200
    # Call i is due after 5 i ms and cannot end before 50 (i + 1) ms.
    assert report["max_ms"] >= 45 * report["calls"]


def test_health_and_replicas(index, start_daemon, tmp_path):
    first = start_daemon(index)
    second = start_daemon(index, listen=f"unix:{tmp_path}/socket")
    both = ["--server", f"{first.address},{second.address}"]
    assert run_rif("health", *both).stdout == b"SERVING\n"
    first.kill()
    run_rif("health", *both, status=1)
    expected = [("AC", str(oracles.count(COLLECTION, "AC")))] * 20
    assert rif_rows("count", *both, "--retries", 0, "--batch", 1, *["AC"] * 20) == expected
    assert first.address in rif_error("count", "--server", first.address, "--retries", 1, "AC")


def documents(pb, *names, kind="INDEX_KIND_SEQUENCES"):
    return pb.ListDocumentsResponse(
        origin={"kind": kind}, documents=range(len(names)), names=names, lengths=[1] * len(names)
    )


@pytest.mark.parametrize(
    "sent_before_break, output, status",
    [(0, b"a\t1\nb\t1\nc\t1\n", 0), (1, b"a\t1\nb\t1\nc\t1\n", 0), (2, b"a\t1\n", 1)],
)
def test_a_broken_stream_gives_no_duplicates(scripted, pb, sent_before_break, output, status):
    calls = []

    def list_documents(_, context):
        calls.append(None)
        for number, name in enumerate([b"a", b"b", b"c"]):
            if len(calls) <= 2 and number == sent_before_break:
                context.abort(grpc.StatusCode.UNAVAILABLE, "gone")
            yield documents(pb, name)

    fake = scripted(ListDocuments=list_documents)
    assert run_rif("list", "--documents", *fake, status=status).stdout == output


def test_a_timeout_cancels_the_call(scripted):
    ended = threading.Event()

    def count(_, context):
        context.add_callback(ended.set)
        ended.wait(20)
        context.abort(grpc.StatusCode.INTERNAL, "never cancelled")

    assert "deadline" in rif_error("count", *scripted(Count=count), "--timeout", 0.3, "A").lower()


def test_a_malformed_reply_is_an_error(scripted, pb, start_daemon):
    reply = pb.LocateResponse(groups={"patterns": [0], "sizes": [9], "totals": [9], "truncated": [0]})
    fake = scripted(Count=lambda *_: pb.CountResponse(), Locate=lambda *_: iter([reply]))
    for server in (fake, ["--server", start_daemon("--shard", fake[1]).address]):
        assert "malformed" in rif_error("count", *server, "A")
        assert "malformed" in rif_error("locate", *server, "A")


def test_a_daemon_that_would_ignore_a_flag_is_not_trusted(scripted, pb, start_daemon):
    old = scripted(
        ListIndexes=lambda *_: pb.ListIndexesResponse(indexes=[{"name": "i", "shard": {"count": 1}}]),
        Count=lambda request, _: pb.CountResponse(counts=[7] * len(request.patterns)),
        ListDocuments=lambda *_: iter([documents(pb, b"a")]),
    )
    for server in (old, ["--server", start_daemon("--shard", old[1]).address]):
        assert run_rif("count", *server, "A").stdout == b"A\t7\n"
        assert "upgrade" in rif_error("count", *server, "--in", "*", "A")


def test_the_limit_on_globs(server):
    assert "globs" in rif_error("count", *server, *["--in", "*" + "x" * 1000] * 70, "A")


def test_token_and_partial_answers(scripted, pb, tmp_path):
    def count(request, context):
        assert dict(context.invocation_metadata())["authorization"] == "Bearer secret"
        assert request.target.allow_partial
        return pb.CountResponse(origin={"missing_shards": [2]}, counts=[7])

    command = ["count", *scripted(Count=count), "--allow-partial", "A"]
    (tmp_path / "token").write_bytes(b"# ours\r\nsecret\r\n")
    result = run_rif(*command, "--token-file", tmp_path / "token")
    assert result.stdout == b"A\t7\n" and b"missing shards: 2" in result.stderr
    run_rif(*command, env={"RIF_TOKEN": "secret"})


@pytest.mark.parametrize("name", ["../outside", "a/../../outside", "{root}/outside"])
def test_decompress_stays_in_its_folder(scripted, pb, tmp_path, name):
    name = name.format(root=tmp_path)
    piece = pb.DecompressResponse(documents=[0], texts=[b"x"], document_names={0: name.encode()})
    for listed in (name.encode(), b"harmless"):
        reply = documents(pb, listed, kind="INDEX_KIND_FILES")
        fake = scripted(ListDocuments=lambda *_: iter([reply]), Decompress=lambda *_: iter([piece]))
        assert name in rif_error("decompress", *fake, "-o", tmp_path / "out")
    assert list(tmp_path.iterdir()) == []

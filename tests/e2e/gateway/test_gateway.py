"""Three shards of two replicas behind a gateway, against the unsharded index."""

import contextlib
import random

import pytest

import oracles
from harness import Daemon, failure, fasta, repeating, rif_error, rif_rows, run_rif, wait_until

COLLECTION = {
    **oracles.random_collection(21, documents=10, length=600),
    "empty": "",
    "doc1:2-3": "TTT",
    "long": "".join(random.Random(22).choices("AC", k=300_000)),
}
PATTERNS = [pattern for pattern in oracles.random_patterns(23, COLLECTION, 60) if len(pattern) > 3]
PATTERNS += ["N", COLLECTION["doc0"][:8], "TTT"]
# Each has pieces of several documents, and so of several shards.
READS = ["".join(PATTERNS[start : start + 6]) for start in range(0, len(PATTERNS), 3)]
READS += list(COLLECTION.values())[:4]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds whole/x.rif, and the shards as 0/x.rif, 1/x.rif and 2/x.rif."""
    path = tmp_path_factory.mktemp("shards")
    documents = list(COLLECTION.items())
    (path / "a.fa").write_bytes(fasta(dict(documents[:4])))
    (path / "b.fa").write_bytes(fasta(dict(documents[4:])))
    for name, flags in [("whole", []), *((str(i), ["--shard", f"{i}/3"]) for i in range(3))]:
        (path / name).mkdir()
        run_rif("build", "-o", f"{name}/x.rif", *flags, "a.fa", "b.fa", cwd=path)
    return path


def shard_flags(*shards):
    return [word for replicas in shards for word in ("--shard", ",".join(r.address for r in replicas))]


@contextlib.contextmanager
def cluster(folder):
    with contextlib.ExitStack() as stack:
        shards = [[stack.enter_context(Daemon(folder / str(i))) for _ in range(2)] for i in range(3)]
        yield stack.enter_context(Daemon(*shard_flags(*reversed(shards)))), shards


@pytest.fixture(scope="module")
def running(folder):
    with cluster(folder) as daemons:
        yield daemons


@pytest.fixture
def both(folder, running):
    """Runs a command through the gateway and on the unsharded index."""
    targets = (["--server", running[0].address], ["--index", folder / "whole" / "x.rif"])
    return lambda *args: [rif_rows(*args, *target) for target in targets]


@pytest.mark.parametrize("strands", [[], ["-b"]], ids=["one", "both"])
@pytest.mark.parametrize(
    "command",
    [
        "count",
        "locate --sort",
        "locate --sort --context 4",
        "docs",
        "docs --by source",
        "prefix --count",
        "ms",
        "mems",
        "mems -l 12",
        "novel",
    ],
)
def test_ordered_queries(both, command, strands):
    queries = READS if command.split()[0] in ("ms", "mems", "novel") else PATTERNS
    merged, whole = both(*command.split(), *strands, *queries)
    assert merged == whole != []


@pytest.mark.parametrize(
    "command",
    [["locate", "-b", "A", *PATTERNS], ["prefix", "-b", *"ACGT", *PATTERNS]],
    ids=["locate", "prefix"],
)
def test_unordered_queries(both, command):
    merged, whole = both(*command)
    assert sorted(merged) == sorted(whole) != []


def test_limits_and_positions(both):
    merged, _ = both("locate", "--limit", 7, "GA")
    assert len(set(merged)) == 7 and set(merged) <= set(both("locate", "GA")[1])
    merged, whole = both("mems", "-b", "-l", 10, "--positions", 999, *READS)
    assert [(row[:4], sorted(row[4].split(","))) for row in merged] == [
        (row[:4], sorted(row[4].split(","))) for row in whole
    ]
    for read, lengths, places in both("ms", "--positions", *READS)[0]:
        for offset, (length, place) in enumerate(zip(map(int, lengths.split(",")), places.split(","))):
            if length:
                name, _, start = place.rsplit(":", 2)
                assert COLLECTION[name][int(start) :][:length] == read[offset : offset + length]


def test_text_and_listings(both, folder, running):
    merged, whole = both(
        "extract", "doc2:5-90", "long", "doc1:2-3", "doc1:2-4", "empty", "doc0:590-999", "doc2"
    )
    assert merged == whole != []
    merged, whole = both("list", "--documents")
    assert merged == whole != []
    merged, whole = both("list")
    assert merged[0][:3] + merged[0][4:9] == whole[0][:3] + whole[0][4:9]
    server = ["--server", running[0].address]
    assert run_rif("decompress", *server).stdout == run_rif("decompress", folder / "whole" / "x.rif").stdout
    assert "'lung'" in rif_error("extract", *server, "lung")
    assert "300000" in rif_error("extract", *server, "long:300002")


def test_missing_doubled_and_foreign_shards(running, start_daemon, tmp_path):
    first, second, third = running[1]
    run_rif(
        "build", "-o", tmp_path / "x.rif", "--shard", "2/3", "-", stdin=fasta(oracles.random_collection(1))
    )
    for shards, words in [
        ((first, third), "missing shard"),
        ((first, second, third, first), "doubled shard"),
        ((first, second, [start_daemon(tmp_path)]), "foreign shard"),
    ]:
        gateway = start_daemon(*shard_flags(*shards))
        status, message = failure(lambda: gateway.count("A"))
        assert status == "FAILED_PRECONDITION" and words in message


def test_a_lost_shard_is_an_error_unless_partial_answers_are_allowed(folder, pb):
    with cluster(folder) as (gateway, shards):
        for replica in shards[1]:
            replica.kill()
        status, message = failure(lambda: gateway.count("A"))
        assert status == "UNAVAILABLE" and shards[1][0].address in message
        reply = gateway.stub.Count(pb.CountRequest(target={"allow_partial": True}, patterns=[b"G"]))
        assert reply.origin.missing_shards == [1]
        assert reply.counts == [
            sum(text.count("G") for i, text in enumerate(COLLECTION.values()) if i % 3 != 1)
        ]


def test_killed_and_restarted_replicas_fail_no_call(folder, start_daemon, pb):
    expected = [oracles.count(COLLECTION, pattern) for pattern in ("GAT", "TTT")]
    with cluster(folder) as (gateway, shards):

        def count():
            assert gateway.count("GAT", "TTT").counts == expected

        def locate():
            replies = gateway.stub.Locate(pb.LocateRequest(patterns=[b"GAT"]))
            assert sum(len(reply.hits.offsets) for reply in replies) == expected[0]

        with repeating(count, count, locate):
            for stop in (Daemon.kill, Daemon.stop):
                for number, replicas in enumerate(shards):
                    for i, replica in enumerate(replicas):
                        stop(replica)
                        replicas[i] = new = start_daemon(folder / str(number), listen=replica.address)
                        wait_until(lambda: new.metric("rif_requests_total") > 0, "calls to return")


def test_back_pressure_and_cancellation_reach_the_shards(huge, start_daemon, pb):
    shard = start_daemon(huge)
    gateway = start_daemon("--shard", shard.address)
    stream = gateway.stub.Locate(pb.LocateRequest(patterns=[b"A"]))
    next(stream)
    assert gateway.count("C").counts == [100]
    stream.cancel()
    wait_until(lambda: shard.metric("rif_requests_total", method="Locate", status="CANCELLED"), "the end")
    assert shard.metric("rif_hits_total") < 50_000_000
    request = pb.CountByDocumentRequest(patterns=[b"A"] * 10)
    assert failure(lambda: gateway.stub.CountByDocument(request, timeout=0.05))[0] == "DEADLINE_EXCEEDED"
    wait_until(lambda: shard.metric("rif_requests_in_flight") == 0, "the shard to stop")
    assert shard.metric("rif_requests_total", method="CountByDocument", status="OK") == 0


def test_lines_and_an_index_that_has_reached_only_one_shard(tmp_path, start_daemon):
    for shard, name in [(0, "lines"), (1, "lines"), (0, "new")]:
        (tmp_path / str(shard)).mkdir(exist_ok=True)
        run_rif(
            "build",
            "-o",
            tmp_path / str(shard) / f"{name}.rif",
            "--format",
            "lines",
            "--shard",
            f"{shard}/2",
            "-",
            stdin=b"one\ntwo\nthree\n",
        )
    gateway = start_daemon(*shard_flags(*([start_daemon(tmp_path / shard)] for shard in "01")))
    server = ["--server", gateway.address, "--name", "lines"]
    assert run_rif("extract", *server, "2", "3:2-4", "1").stdout == b"twohreone"
    assert "'4'" in rif_error("extract", *server, "4")
    assert [row[0] for row in rif_rows("list", "--server", gateway.address)] == ["lines"]

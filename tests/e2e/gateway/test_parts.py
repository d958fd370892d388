"""Indexes that were built apart, at a gateway and with several --index, against the merged one."""

import contextlib

import pytest

import oracles
from harness import Daemon, build_index, failure, fasta, rif_error, rif_rows, run_rif, run_rifd, wait_until

TEXTS = list(oracles.random_collection(71, 9, 400).values())
# A sample spans two parts, and only the last has an N.
INPUTS = [
    {"a.fa": {"s1#x one": TEXTS[0], "s2#x": TEXTS[1], "empty": ""}, "b.fa": {"s1#y": TEXTS[2]}},
    {"c.fa": {"s3#x three": TEXTS[3]}},
    {"d.fa": {"s2#y": TEXTS[4], "s0#x": TEXTS[5]}, "e.fa": {"s4#x": TEXTS[6] + "NNACGT"}},
]
PATTERNS = [p for p in oracles.random_patterns(72, dict(enumerate(TEXTS)), 24) if len(p) > 4] + ["NAC"]
READS = ["".join(PATTERNS[i : i + 5]) for i in range(0, len(PATTERNS), 4)]
QUERIES = [
    ["count", "-b", *PATTERNS],
    ["count", "-e", 2, "--in", "s2*", *PATTERNS],
    ["locate", "-b", "--sort", "--context", 3, "-m", 1, *PATTERNS],
    ["alleles", "-b", "-e", 1, "--limit", 2, *PATTERNS],
    *(["docs", "--all", "--by", by, *PATTERNS] for by in ("document", "source", "sample")),
    ["prefix", "--count", TEXTS[0][:5], TEXTS[5][:3]],
    ["extract", "s0#x:5-70", "s1#x", "s3#x:390", "empty"],
    ["ms", "-b", *READS],
    ["mems", "-l", 8, *READS],
    ["novel", *READS],
    ["grep", "--collapse", "--max-line-bytes", 30, *PATTERNS[:3]],
    *(
        ["cover", "-b", "--best", "--by", by, TEXTS[7], TEXTS[0][:99]]
        for by in ("document", "source", "sample")
    ),
    ["amplicon", "-m", 2, "--fasta", TEXTS[7][10:30], oracles.reverse_complement(TEXTS[7][200:220])],
    ["list", "--documents", "--long"],
    ["list", "--documents", "--long", "--in", "s[04]*"],
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds the parts 0.rif, 1.rif and 2.rif, and merged.rif."""
    path = tmp_path_factory.mktemp("parts")
    for number, files in enumerate(INPUTS):
        for name, records in files.items():
            (path / name).write_bytes(fasta(records))
        run_rif("build", "-o", f"{number}.rif", "--sample-distance", 1 + 4 * number, *files, cwd=path)
    run_rif("build", "-o", "merged.rif", "0.rif", "1.rif", "2.rif", cwd=path)
    return path


def index_flags(*paths):
    return [word for path in paths for word in ("--index", path)]


def part_flags(*daemons):
    return [f"--part={daemon.address}" for daemon in daemons]


@pytest.fixture(scope="module")
def gateway(folder):
    with contextlib.ExitStack() as stack:
        yield stack.enter_context(
            Daemon(*part_flags(*(stack.enter_context(Daemon(folder / f"{i}.rif")) for i in range(3))))
        )


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: " ".join(map(str, query[:4]))[:24])
def test_every_query_gives_the_answer_of_the_merged_index(folder, gateway, query):
    expected = run_rif(*query, "--index", folder / "merged.rif")
    assert expected.stdout
    for target in index_flags(*(folder / f"{i}.rif" for i in range(3))), ["--server", gateway.address]:
        found = run_rif(*query, *target)
        assert (found.stdout, found.stderr) == (expected.stdout, expected.stderr)


def test_parts_are_listed_and_read_as_one(folder, gateway, pb):
    (listed,) = rif_rows("list", "-s", gateway.address)
    (merged,) = rif_rows("list", "-i", folder / "merged.rif")
    assert listed[0] == "joined-parts" and listed[1:3] + listed[4:9] == merged[1:3] + merged[4:9]
    assert gateway.count("NAC", index="joined-parts").origin.identity == listed[10]
    expected = run_rif("decompress", "--original", folder / "merged.rif").stdout
    assert run_rif("decompress", "--original", "-s", gateway.address).stdout == expected
    assert run_rif("decompress", "--original", *(folder / f"{i}.rif" for i in range(3))).stdout == expected
    regions = [{"number": 7, "end": 9}, {"number": 4, "end": 9}]
    (reply,) = gateway.stub.Extract(pb.ExtractRequest(regions=regions))
    assert list(reply.texts) == [TEXTS[6][:9].encode(), TEXTS[3][:9].encode()]
    assert failure(lambda: gateway.stub.Extract(pb.ExtractRequest(regions=[{"number": 8}])))[0] == "NOT_FOUND"


def test_lines_are_numbered_on(tmp_path):
    parts = [
        build_index(tmp_path / f"{i}.rif", text, "--format", "lines")
        for i, text in enumerate([b"cat\nbat\n", b"dog\ncattle\nrat\n"])
    ]
    run_rif("build", "-o", tmp_path / "merged.rif", *parts)
    for query in (
        ["locate", "--sort", "at"],
        ["docs", "--by", "sample", "at"],
        ["prefix", "catt"],
        ["mems", "--positions", 5, "ttle"],
        ["extract", "4:2-5", "{5}", "2", "3"],
        ["list", "--documents"],
    ):
        assert rif_rows(*query, *index_flags(*parts)) == rif_rows(*query, "-i", tmp_path / "merged.rif")
    assert "no document" in rif_error("extract", "6", *index_flags(*parts))
    assert "each part numbers its own" in rif_error("count", "--in", "3", "at", *index_flags(*parts))


def test_parts_that_do_not_fit_are_refused(folder, tmp_path, start_daemon):
    others = {
        "both have a document named 's2#x'": build_index(tmp_path / "same.rif", {"s2#x": "ACGT"}),
        "another kind of documents": build_index(tmp_path / "lines.rif", b"text", "--format", "lines"),
        "is a shard": build_index(tmp_path / "shard.rif", {"p": "A", "q": "C"}, "--shard", "1/2"),
        "is a graph": build_index(tmp_path / "graph.rif", {"p": "ACGTT"}, "--de-bruijn", 2),
    }
    first = start_daemon(folder / "0.rif")
    for problem, other in others.items():
        assert problem in rif_error("count", "A", *index_flags(folder / "0.rif", other))
        code, message = failure(lambda: start_daemon(*part_flags(first, start_daemon(other))).count("A"))
        assert code == "FAILED_PRECONDITION" and problem in message
    assert "--part" in run_rifd("--part", first.address, "--shard", first.address, status=2)


def test_a_part_can_grow_or_be_lost(folder, tmp_path, start_daemon, pb):
    growing = build_index(tmp_path / "0.rif", {"new": "GGGGGGGGGGGG"})
    daemons = [start_daemon(growing), start_daemon(folder / "0.rif")]
    gateway = start_daemon(*part_flags(*daemons))
    run_rif("append", growing, "-", stdin=b">newer\nGGGGGGGGGGGG\n")
    wait_until(lambda: gateway.count("G" * 12).counts == [2], "the append to be served")
    assert [row[0] for row in rif_rows("list", "--documents", "-s", gateway.address)][1:3] == [
        "newer",
        "s1#x",
    ]

    daemons[0].kill()
    assert failure(lambda: gateway.count("A"))[0] == "UNAVAILABLE"
    partial = run_rif("extract", "s1#y:1-9", "-s", gateway.address, "--allow-partial")
    assert TEXTS[2][:9].encode() in partial.stdout and b"partial" in partial.stderr
    by_number = pb.ExtractRequest(target={"allow_partial": True}, regions=[{"number": 2}])
    assert failure(lambda: gateway.stub.Extract(by_number))[0] == "UNAVAILABLE"

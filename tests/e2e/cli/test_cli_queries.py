"""Every query verb against the oracles, from an index file and through a daemon."""

import json
import random

import pytest

import oracles
from harness import Daemon, build_index, fasta, rif_error, rif_rows, run_rif

COLLECTION = {**oracles.random_collection(1), "empty": "", "one": "A"}
PATTERNS = oracles.random_patterns(2, COLLECTION) + ["ACGT", "N", COLLECTION["doc0"][:9]]
READS = {
    f"read{i}": text for i, text in enumerate(oracles.random_patterns(3, COLLECTION, 12, 90) + ["NACGTNN"])
}
# Enough for answers of several messages.
LONG = {"long": "".join(random.Random(4).choices("AC", k=400_000))}
STRANDS = pytest.mark.parametrize("strands", [[], ["--both-strands"]], ids=["one", "both"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("indexes")
    build_index(path / "small.rif", COLLECTION)
    build_index(path / "long.rif", LONG)
    return path


@pytest.fixture(scope="module")
def daemon(folder):
    with Daemon(folder) as running:
        yield running


@pytest.fixture(params=["index", "server"])
def target(request, folder):
    """The flags that reach the index of a name."""
    if request.param == "index":
        return lambda name: ["--index", folder / f"{name}.rif", "--threads", 3]
    address = request.getfixturevalue("daemon").address
    return lambda name: ["--server", address, "--name", name]


@pytest.fixture
def small(target):
    """Small batches, so that each command has several in flight."""
    return [*target("small"), "--batch", 5]


def strings(rows):
    return [tuple(map(str, row)) for row in rows]


def json_rows(*args, **options):
    return [json.loads(line) for line in run_rif(*args, "--json", **options).stdout.splitlines()]


def text_at(document, strand, start, length):
    text = COLLECTION[document][int(start) : int(start) + length]
    return text if strand == "+" else oracles.reverse_complement(text)


@STRANDS
def test_count(small, strands):
    expected = [(p, oracles.count(COLLECTION, p, strands)) for p in PATTERNS]
    assert rif_rows("count", *small, *strands, *PATTERNS) == strings(expected)
    assert json_rows("count", *small, *strands, *PATTERNS) == [
        {"query": pattern, "count": count} for pattern, count in expected
    ]


@STRANDS
def test_locate(small, strands):
    expected = strings(
        (name, start, start + len(p), p, 0, strand)
        for p in PATTERNS
        for name, start, strand in oracles.locate(COLLECTION, p, strands)
    )
    assert rif_rows("locate", *small, *strands, "--sort", *PATTERNS) == expected
    unsorted = rif_rows("locate", *small, *strands, *PATTERNS)
    assert sorted(unsorted) == sorted(expected)
    assert [row[3] for row in unsorted] == [row[3] for row in expected]


def test_locate_context_as_json(small):
    assert json_rows("locate", *small, "--both-strands", "--sort", "--context", 4, "ACG") == [
        {
            "document": name,
            "start": start,
            "end": start + 3,
            "query": "ACG",
            "strand": strand,
            "context": COLLECTION[name][max(start - 4, 0) : start + 7],
        }
        for name, start, strand in oracles.locate(COLLECTION, "ACG", True)
    ]


def test_limit_reports_each_cut_pattern_once(target):
    result = run_rif("locate", *target("long"), "--limit", 150_000, "A", "ACCA", "C")
    totals = [oracles.count(LONG, pattern) for pattern in ("A", "ACCA", "C")]
    assert len(set(result.stdout.splitlines())) == 300_000 + totals[1]
    assert result.stderr.decode().splitlines() == [
        f"rif: --limit cut 'A' to 150000 of {totals[0]} hits",
        f"rif: --limit cut 'C' to 150000 of {totals[2]} hits",
    ]


def test_large_answers_keep_their_order(target):
    """Each batch prints more than a waiting worker may hold."""
    names = [letter * 40 for letter in "xyz"]
    output = run_rif(
        "locate", *target("long"), "--sort", "--batch", 1, "-f", "-", stdin=fasta(dict.fromkeys(names, "A"))
    ).stdout.decode()
    starts = [start for start, letter in enumerate(LONG["long"]) if letter == "A"]
    same = output == "".join(
        f"long\t{start}\t{start + 1}\t{name}\t0\t+\n" for name in names for start in starts
    )
    assert same


@STRANDS
def test_docs(small, strands):
    assert rif_rows("docs", *small, *strands, *PATTERNS) == strings(
        (p, *row) for p in PATTERNS for row in oracles.count_by_document(COLLECTION, p, strands)
    )


def test_docs_by_source(tmp_path):
    (tmp_path / "x.fa").write_bytes(fasta({"a": "ACAC", "b": "AC"}))
    (tmp_path / "y.fa").write_bytes(fasta({"c": "GGAC"}))
    run_rif("build", "-o", "i.rif", "x.fa", "y.fa", cwd=tmp_path)
    assert rif_rows("docs", "--index", tmp_path / "i.rif", "--by", "source", "AC", "GG") == [
        ("AC", "x.fa", "3"),
        ("AC", "y.fa", "1"),
        ("GG", "y.fa", "1"),
    ]


@STRANDS
def test_prefix(small, strands):
    patterns = ["A", "C", "G", "T", "N", COLLECTION["doc1"][:8], COLLECTION["doc2"]]
    expected = {p: oracles.prefix(COLLECTION, p, strands) for p in patterns}
    assert sorted(rif_rows("prefix", *small, *strands, *patterns)) == sorted(
        (p, name) for p in patterns for name in expected[p]
    )
    assert rif_rows("prefix", *small, *strands, "--count", *patterns) == strings(
        (p, len(expected[p])) for p in patterns
    )


@STRANDS
def test_matching_statistics(small, strands):
    command = ["ms", *small, *strands, "-f", "-"]
    lengths = {name: oracles.matching_statistics(COLLECTION, read, strands) for name, read in READS.items()}
    assert rif_rows(*command, stdin=fasta(READS)) == [
        (name, ",".join(map(str, lengths[name]))) for name in READS
    ]
    tabular = rif_rows(*command, "--positions", stdin=fasta(READS))
    objects = json_rows(*command, "--positions", stdin=fasta(READS))
    for (name, read), row, item in zip(READS.items(), tabular, objects, strict=True):
        assert (item["query"], item["lengths"]) == (name, lengths[name])
        places = zip(lengths[name], row[2].split(","), item["positions"], strict=True)
        for offset, (length, place, position) in enumerate(places):
            if length == 0:
                assert (place, position) == (".", None)
            else:
                match = read[offset : offset + length]
                assert text_at(*place.split(":"), length) == match
                assert text_at(**position, length=length) == match


def test_one_line_of_matching_statistics_spans_messages(target):
    rows = rif_rows("ms", *target("long"), "-f", "-", stdin=fasta({**LONG, "next": "AG"}))
    same = rows == [("long", ",".join(map(str, range(400_000, 0, -1)))), ("next", "1,0")]
    assert same


@STRANDS
def test_mems(small, strands):
    command = ["mems", *small, *strands, "-l", 4, "-f", "-"]
    expected = strings(
        (name, *mem) for name, read in READS.items() for mem in oracles.mems(COLLECTION, read, 4, strands)
    )
    assert rif_rows(*command, stdin=fasta(READS)) == expected
    rows = rif_rows(*command, "--positions", 3, stdin=fasta(READS))
    assert [row[:4] for row in rows] == expected
    for name, start, end, count, places in rows:
        match = READS[name][int(start) : int(end)]
        texts = [text_at(*place.split(":"), len(match)) for place in set(places.split(","))]
        assert texts == [match] * min(int(count), 3)


@STRANDS
def test_novel(small, strands):
    assert rif_rows("novel", *small, *strands, "-f", "-", stdin=fasta(READS)) == strings(
        (name, *part) for name, read in READS.items() for part in oracles.novel(COLLECTION, read, strands)
    )


def test_extract(small):
    text = COLLECTION["doc1"]
    assert run_rif("extract", *small, "doc1:1-120", "empty", "doc1:10-70", "one").stdout == fasta(
        {"doc1:1-120": f"{text[:60]}\n{text[60:120]}"}
    ) + b">empty\n" + fasta({"doc1:10-70": f"{text[9:69]}\n{text[69]}", "one": "A"})
    assert run_rif("extract", *small, "--reverse-complement", "doc1:2-9").stdout == fasta(
        {"doc1:2-9/rc": oracles.reverse_complement(text[1:9])}
    )
    assert json_rows("extract", *small, "-f", "-", stdin=b"doc1:281\nempty\n") == [
        {"region": "doc1:281", "text": text[280:]},
        {"region": "empty", "text": ""},
    ]


def test_extract_reads_back_what_locate_prints(small):
    bed = run_rif("locate", *small, "--both-strands", "ACGG").stdout
    lines = run_rif("extract", *small, "--bed", "-", "--strand", stdin=bed).stdout.split()
    assert lines[1::2] == [b"ACGG"] * oracles.count(COLLECTION, "ACGG", True)
    assert b"\t-\n" in bed and b"\t+\n" in bed


def test_long_text_spans_messages(target):
    output = run_rif("extract", *target("long"), "--width", 0, *["long"] * 4).stdout
    same = output == fasta(LONG) * 4
    assert same


def test_list(target):
    (index,) = json_rows("list", *target("small"))
    assert (index["name"], index["kind"], index["documents"]) == ("small", "sequences", 10)
    assert index["n"] == sum(map(len, COLLECTION.values()))
    assert rif_rows("list", *target("small"), "--documents") == strings(
        (name, len(text)) for name, text in COLLECTION.items()
    )


def test_answers_before_a_failure_are_printed_and_none_after(target):
    result = run_rif("extract", *target("small"), "--batch", 1, "one", "one", "nope", "one", status=1)
    assert result.stdout == b">one\nA\n" * 2
    assert b"nope" in result.stderr


def test_the_daemon_comes_from_the_environment(daemon, folder):
    env = {"RIF_SERVER": daemon.address, "http_proxy": "http://127.0.0.1:1"}
    assert [row[0] for row in rif_rows("list", env=env)] == ["long", "small"]
    assert "small" in rif_error("count", "A", env=env)
    assert rif_rows("count", "--index", folder / "small.rif", "N", env=env) == [("N", "0")]

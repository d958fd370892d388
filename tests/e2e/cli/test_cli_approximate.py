"""Inexact search from a file, a daemon and a gateway."""

import collections
import concurrent.futures
import functools
import json
import subprocess

import grpc
import pytest

import oracles
from harness import (
    ROOT,
    ROUTES,
    build_index,
    failure,
    fasta,
    reached_by,
    rif_error,
    rif_rows,
    run_rif,
    stubs,
    wait_until,
)

COLLECTION = oracles.random_collection(51, 7, 90, "ACGT" * 14 + "NR")
PATTERNS = [p for p in dict.fromkeys(oracles.random_patterns(52, COLLECTION, 14, 20)) if len(p) > 5]
PATTERNS += [oracles.reverse_complement(PATTERNS[0][:3] + PATTERNS[0][4:]), "ACNNRYT", "C" * 14]
TOLERANCES = {
    "-m 0": {},
    "-m 2": {"mismatches": 2},
    "--edits 2": {"edits": 2},
    "--iupac": {"iupac": True},
    "-e 1 --iupac": {"edits": 1, "iupac": True},
}


@functools.cache
def hits_of(flags):
    return {pattern: oracles.near(COLLECTION, pattern, **TOLERANCES[flags]) for pattern in PATTERNS}


@pytest.fixture(scope="module", params=ROUTES)
def target(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("inexact"), COLLECTION) as flags:
        yield flags


@pytest.mark.parametrize("tolerance", TOLERANCES)
def test_against_the_oracle(target, tolerance):
    flags = [*target, *tolerance.split(), "-b", *PATTERNS]
    hits = hits_of(tolerance)
    assert rif_rows("count", *flags) == [(pattern, str(len(found))) for pattern, found in hits.items()]
    located = [
        (
            name,
            str(start),
            str(end),
            pattern,
            str(distance),
            strand,
            COLLECTION[name][max(start - 2, 0) : end + 2],
        )
        for pattern, found in hits.items()
        for name, start, strand, end, distance in found
    ]
    assert len(located) > 20
    assert rif_rows("locate", "--sort", "--context", 2, *flags) == located
    nearest = [(pattern, str(d)) for pattern, found in hits.items() for d in sorted(h[4] for h in found)[:6]]
    assert [row[3:5] for row in rif_rows("locate", "--limit", 6, *flags)] == nearest
    tallies = collections.Counter((row[3], row[0]) for row in located)
    assert rif_rows("docs", *flags) == [(*key, str(count)) for key, count in tallies.items()]

    for options, limit, names in ([], None, COLLECTION), (
        ["--limit=1", "--in=doc[1-4]"],
        1,
        list(COLLECTION)[1:5],
    ):
        alleles = []
        for pattern, found in hits.items():
            counts = collections.Counter()
            for name, start, strand, end, distance in found:
                text = COLLECTION[name][start:end]
                counts[text if strand == "+" else oracles.reverse_complement(text), distance] += name in names
            ordered = sorted((-count, *allele) for allele, count in counts.items() if count)
            alleles += [
                (pattern, text, str(distance), str(-count)) for count, text, distance in ordered[:limit]
            ]
        assert rif_rows("alleles", *options, *flags) == alleles


def test_exact_ends_hold_on_both_strands(target):
    for flag, kept in ("--exact-start", slice(4)), ("--exact-end", slice(-4, None)):
        every = rif_rows("alleles", *target, "-b", "-m", 3, *PATTERNS)
        expected = [row for row in every if row[0][kept] == row[1][kept]]
        assert 0 < len(expected) < len(every)
        assert rif_rows("alleles", *target, "-b", "-m", 3, flag, 4, *PATTERNS) == expected


def test_samtools_agrees_with_the_sam(target, tmp_path):
    reference = tmp_path / "reference.fa"
    reference.write_bytes(fasta(COLLECTION))
    sam = run_rif("locate", *target, "--sam", "-b", "--edits", 2, *PATTERNS).stdout
    redone = subprocess.run(["samtools", "calmd", "-", reference], input=sam, capture_output=True, check=True)
    rows = [line.split("\t") for line in redone.stdout.decode().splitlines() if line[0] != "@"]
    plain = {
        (pattern, name, start)
        for pattern, found in hits_of("--edits 2").items()
        for name, start, _, end, _ in found
        if set(pattern + COLLECTION[name][start:end]) <= set("ACGT")
    }
    for pattern, found in hits_of("--edits 2").items():
        own = [row for row in rows if row[0] == pattern]
        if not found:
            assert [row[1:3] for row in own] == [["4", "*"]]
            continue
        assert [int(row[1]) & 256 for row in own] == [0] + [256] * (len(found) - 1)
        assert sorted((row[2], int(row[3]) - 1, "+-"[int(row[1]) >> 4 & 1]) for row in own) == [
            h[:3] for h in found
        ]
        # samtools has worked NM out again from the CIGAR, and takes an N for a mismatch even with an N.
        distances = {hit[:3]: hit[4] for hit in found}
        for row in own:
            if (pattern, row[2], int(row[3]) - 1) in plain:
                assert f"NM:i:{distances[row[2], int(row[3]) - 1, '+-'[int(row[1]) >> 4 & 1]]}" in row
    assert len(plain) > 10 and any(set(row[5]) & set("ID") for row in rows)


def test_sam_escapes_what_it_cannot_hold(tmp_path):
    index = build_index(tmp_path / "x.rif", b">*a b,100%\nGAUUACA\n>empty\n", "--names", "header")
    queries = b">@first read\ngauu\n>" + b"x" * 300 + b"\nCCCC\n"
    sam = run_rif("locate", "-i", index, "--sam", "--names", "header", "-f", "-", stdin=queries).stdout
    assert subprocess.check_output(["samtools", "view", "-"], input=sam).decode().splitlines() == [
        "%40first%20read\t0\t*a\t1\t60\t4M\t*\t0\t0\tGATT\t*\tNM:i:0\tNH:i:1",
        "x" * 254 + "\t4\t*\t0\t0\t*\t*\t0\t0\tCCCC\t*",
    ]


def test_json_has_the_distance(target):
    row = json.loads(run_rif("locate", *target, "--json", "-m", 1, "--limit", 1, PATTERNS[1]).stdout)
    assert list(row) == ["document", "start", "end", "query", "distance", "strand"]


def test_text_and_its_case(tmp_path):
    index = build_index(tmp_path / "x.rif", b"Coloured\ncolored\nCOLLAR\n", "--format", "lines")
    assert rif_rows("docs", "-i", index, "--ignore-case", "COLO") == [("COLO", "1", "1"), ("COLO", "2", "1")]
    assert [row[1:3] for row in rif_rows("alleles", "-i", index, "--ignore-case", "-e", 1, "colored")] == [
        ("Coloured", "1"),
        ("colored", "0"),
    ]
    assert "no IUPAC codes" in rif_error("count", "-i", index, "--iupac", "color")
    assert "SAM is for nucleotides" in rif_error("locate", "-i", index, "--sam", "color")


def test_files_of_release_one():
    index = ROOT / "tests/compatibility/v1/sequences.rif"
    records = run_rif("decompress", index, "--width", 0).stdout.decode().split(">")[1:]
    collection = {record.split("\n")[0]: record.split("\n")[1] for record in records}
    text = max(collection.values(), key=len)
    pattern = text[3:9] + text[10:18]
    expected = [
        (n, str(s), str(e), pattern, str(d), strand)
        for n, s, strand, e, d in oracles.near(collection, pattern, edits=2)
    ]
    assert expected and rif_rows("locate", "-i", index, "-b", "--sort", "-e", 2, pattern) == expected


def test_warnings_of_odd_letters(target):
    assert run_rif("count", *target, "--iupac", "ACGYUI").stderr == b""
    assert b"counts as an error; --iupac" in run_rif("count", *target, "-m", 1, "ACGY").stderr
    assert b"'J', which the index lacks" in run_rif("count", *target, "--iupac", "ACGJ").stderr


def test_flags_that_do_not_go_together(target):
    assert "excludes" in rif_error("count", *target, "-m", 1, "-e", 1, "ACGT", status=2)
    for flag in "--json", "--sort", "--context=1":
        assert "excludes" in rif_error("locate", *target, "--sam", flag, "ACGT", status=2)
    assert "always exact" in rif_error("load", *target, "--rpc", "ms", "-m", 1, status=2)


def test_load(target):
    report = dict(rif_rows("load", *target, "--rpc", "alleles", "-e", 1, "--samples", 20, "-d", 0.1))
    assert report["errors"] == "0" and int(report["calls"]) > 0


def test_limits_and_deadlines(tmp_path, start_daemon, pb):
    index = build_index(tmp_path / "x.rif", oracles.random_collection(53, 1, 300_000))
    vague = ["--iupac", "ACGT", "N" * 30]
    message = rif_error("count", "-i", index, "--max-search-steps", 5000, *vague)
    assert "pattern 1 is too vague" in message and "limit of 5000 steps" in message
    daemon = start_daemon(index, "--max-search-steps", 500_000, "--max-match-bytes", 50_000)
    assert "limit of 500000 steps" in rif_error("count", "-s", daemon.address, *vague)
    assert "limit of 50000 bytes" in rif_error("alleles", "-s", daemon.address, "--iupac", "N" * 7)
    assert daemon.metric("rif_rejections_total", reason="limit") == 2
    assert daemon.metric("rif_requests_total", method="FindAlleles") == 1

    endless = pb.CountRequest(patterns=[b"N" * 3000] * 1000, tolerance={"iupac": True})
    daemon = start_daemon(index, "--max-search-steps", 10**15)
    assert failure(lambda: daemon.stub.Count(endless, timeout=0.2))[0] == "DEADLINE_EXCEEDED"
    wait_until(lambda: daemon.metric("rif_requests_in_flight") == 0, "the search to stop")


def test_an_old_daemons_exact_answer_is_refused(start_daemon, pb):
    class ReleaseOne(stubs()[1].RifServiceServicer):
        """It ignores the tolerance and the level, as it does not know them."""

        def ListIndexes(self, request, context):
            return pb.ListIndexesResponse(indexes=[{"identity": "old", "shard": {"count": 1}}])

        def Count(self, request, context):
            return pb.CountResponse(origin={"identity": "old"}, counts=[7] * len(request.patterns))

    server = grpc.server(concurrent.futures.ThreadPoolExecutor(2))
    stubs()[1].add_RifServiceServicer_to_server(ReleaseOne(), server)
    old = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    server.start()
    try:
        for address in old, start_daemon("--shard", old).address:
            assert rif_rows("count", "-s", address, "ACGT") == [("ACGT", "7")]
            for flag in "-m1", "-e1", "--iupac", "--ignore-case":
                result = run_rif("count", "-s", address, flag, "ACGT", status=1)
                assert result.stdout == b"" and b"too old" in result.stderr
    finally:
        server.stop(0)

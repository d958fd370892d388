"""amplicon and cover against brute force, from a file, a daemon and a gateway."""

import gzip
import json
import subprocess
from pathlib import Path

import pytest

import oracles
from harness import ROUTES, build_index, failure, reached_by, rif_error, rif_rows, run_rif

TEXTS = list(oracles.random_collection(81, documents=7, length=400).values())
# Each sample's documents fall in different shards, and have overlapping parts of the queries.
COLLECTION = {
    "b#1": TEXTS[0][:250],
    "b#2": oracles.reverse_complement(TEXTS[1][150:]),
    "a#1": TEXTS[2] + TEXTS[3],
    "c#1": TEXTS[4][:220],
    "c#2": TEXTS[4][180:],
    "empty": "",
    "a#2": oracles.reverse_complement(TEXTS[5]),
}
QUERIES = {"whole": TEXTS[4], "other": TEXTS[6], "absent": "N" * 50, "read": TEXTS[0][30:130]}
PAIRS = {
    "inner": (TEXTS[6][160:178], oracles.reverse_complement(TEXTS[6][200:222])),
    "vague": (TEXTS[0][10:14] + "N" + TEXTS[0][15:24], oracles.reverse_complement(TEXTS[0][330:350])),
    "none": ("GGGGGGGGGGGGGGGG", "CCCCCCCCCCCCCCCC"),
}
TABLE = "".join(f"{name}\t{forward}\t{reverse}\n" for name, (forward, reverse) in PAIRS.items()).encode()
FASTQ = "".join(f"@{name}\n{text}\n+\n{'I' * len(text)}\n" for name, text in QUERIES.items()).encode()


@pytest.fixture(scope="module", params=ROUTES)
def target(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("samples"), COLLECTION) as flags:
        yield flags


def expected_products(collection, mismatches, max_length=5000):
    return [
        (document, str(start), str(end), name, str(errors), strand)
        for name, pair in PAIRS.items()
        for document, start, end, errors, strand in oracles.amplicons(
            collection, *pair, mismatches, max_length
        )
    ]


@pytest.mark.parametrize("mismatches, max_length", [(1, 5000), (2, 5000), (2, 400)])
def test_amplicon(target, mismatches, max_length):
    rows = rif_rows("amplicon", *target, "-m", mismatches, "--max-length", max_length, "-f", "-", stdin=TABLE)
    assert rows == expected_products(COLLECTION, mismatches, max_length) != []


def test_amplicon_in_some_documents_and_as_text(target):
    some = {name: text for name, text in COLLECTION.items() if name.startswith("a#")}
    flags = ["amplicon", *target, "-m", 2, "--in", "a#*", "-f", "-"]
    result = run_rif(*flags, stdin=TABLE)
    assert rif_rows(*flags, stdin=TABLE) == expected_products(some, 2) and b"'none' has no" in result.stderr
    extracted = run_rif("extract", *target, "--bed", "-", "--strand", stdin=result.stdout).stdout.decode()
    records = run_rif(*flags, "--fasta", stdin=TABLE).stdout.decode()
    assert [
        line.split()[0] for line in records.splitlines()
    ] == extracted.split() and "/rc inner mis" in records
    rows = [
        json.loads(line) for line in run_rif(*flags, "--fasta", "--json", stdin=TABLE).stdout.splitlines()
    ]
    assert "".join(row["text"] for row in rows) == "".join(w for w in extracted.split() if w[0] != ">")
    assert list(rows[0]) == ["document", "start", "end", "name", "mismatches", "strand", "text"]


def test_a_pair_as_arguments_and_its_3_prime_ends(target):
    forward, reverse = TEXTS[0][20:40], oracles.reverse_complement(TEXTS[0][100:120])
    wrong = reverse[:-2] + oracles.reverse_complement(reverse[-2]) + reverse[-1]
    flags = ["amplicon", *target, "--in", "b#1", "-m", 1, f"5'-{forward.lower()}-3'", wrong]
    assert rif_rows(*flags, "--exact-end", 1) == [
        ("b#1", "20", "120", f"{forward.lower()}/{wrong}", "1", "+")
    ]
    assert rif_rows(*flags, "--exact-end", 2) == []


@pytest.mark.parametrize("by", ["document", "sample", "source"])
@pytest.mark.parametrize(
    "options", ["", "-b", "-b -l 12", "-b --best", "-b --min-fraction 0.8", "-b --best --in [ab]#*"]
)
def test_cover(target, by, options):
    length = 12 if "-l" in options.split() else 31
    groups = {}
    for name, text in COLLECTION.items():
        if "--in" not in options or name[0] in "ab":
            key = {"document": name, "sample": name.split("#")[0], "source": "-"}[by]
            groups.setdefault(key, []).append(text)
    expected = []
    for name, query in QUERIES.items():
        keys = sorted(groups) if by == "sample" else groups
        sums = {key: len(oracles.covered(groups[key], query, length, "-b" in options)) for key in keys}
        least = max(1, max(sums.values()) * ("--best" in options), 0.8 * len(query) * ("0.8" in options))
        rows = [(key, total) for key, total in sums.items() if total >= least]
        rows = rows or [("*", 0)] * ("--best" in options)
        expected += [(name, key, str(total), str(len(query))) for key, total in rows]
    assert rif_rows("cover", *target, "--by", by, *options.split(), "-f", "-", stdin=FASTQ) == expected != []


def test_stretches_and_limits_over_grpc(tmp_path, pb, start_daemon):
    with reached_by("gateway", tmp_path, COLLECTION) as (_, address):
        gateway = start_daemon("--shard", address)
        (reply,) = gateway.stub.Cover(
            pb.CoverRequest(patterns=[TEXTS[6].encode()], by_sample=True, stretches=True, both_strands=True)
        )
        stretches = iter(zip(reply.starts, reply.ends))
        for sample, count in zip("abc", reply.stretch_counts, strict=True):
            texts = [text for name, text in COLLECTION.items() if name[0] == sample]
            offsets = [offset for _ in range(count) for offset in range(*next(stretches))]
            assert offsets == sorted(oracles.covered(texts, TEXTS[6], 31, True))
        pair = dict(zip(("forward", "reverse"), map(str.encode, PAIRS["inner"])))
        (reply,) = gateway.stub.FindAmplicons(pb.FindAmpliconsRequest(pairs=[pair], mismatches=2, limit=2))
        products = oracles.amplicons(COLLECTION, *PAIRS["inner"], 2)
        assert reply.groups.totals == [len(products)] and reply.groups.truncated == [True]
        assert reply.hits.offsets == [start for _, start, *_ in products[:2]]
        request = pb.CoverRequest(patterns=[b"A"], by_sample=True, min_fraction=90)
        assert failure(lambda: gateway.stub.Cover(request))[0] == "INVALID_ARGUMENT"


def test_the_limits_of_a_daemon(huge, start_daemon):
    server = ["--server", start_daemon(huge, "--max-hits", 10_000, "--max-patterns", 2).address]
    assert "limit is 10000" in rif_error("cover", *server, "A" * 40)
    assert "hits to sort" in rif_error("amplicon", *server, "AAAA", "GTTT")
    assert "--max-patterns" in rif_error("amplicon", *server, "-f", "-", stdin=TABLE)
    assert "--max-context" in rif_error("amplicon", *server, "--fasta", "--max-length", 10**6, "AC", "GT")


def test_what_cover_says_of_reads_that_cannot_match(tmp_path):
    flags = ["cover", "--index", build_index(tmp_path / "x.rif", COLLECTION), "--best"]
    result = run_rif(*flags, "--json", "-f", "-", stdin=b">short\nACGT\n>empty\n")
    assert [json.loads(line) for line in result.stdout.splitlines()] == [
        {"query": "short", "document": None, "covered": 0, "length": 4},
        {"query": "empty", "document": None, "covered": 0, "length": 0},
    ]
    assert result.stderr.count(b"shorter than the 31 letters") == 1
    assert "from 0 to 1" in rif_error(*flags, "--min-fraction", 90, "ACGT", status=2)


def test_products_equal_those_of_seqkit_on_real_genomes(tmp_path):
    genomes = Path("/usr/share/doc/ragout/examples/S.Aureus/references").glob("*.gz")
    starts = [b"".join(gzip.decompress(path.read_bytes()).splitlines(True)[:900]) for path in sorted(genomes)]
    (tmp_path / "x.fa").write_bytes(b"".join(starts))
    index = build_index(tmp_path / "x.rif", b"".join(starts))
    text = b"".join(starts[0].splitlines()[1:]).decode()
    pairs = [
        (text[at : at + 22], oracles.reverse_complement(text[at + 300 : at + 322]))
        for at in range(999, 30_000, 5000)
    ]
    table = "".join(f"p{i}\t{pair[i % 2]}\t{pair[1 - i % 2]}\n" for i, pair in enumerate(pairs))
    (tmp_path / "primers").write_text(table)
    theirs = subprocess.check_output(
        ["seqkit", "amplicon", "--quiet", "--bed", "-m", "2", "-p", tmp_path / "primers", tmp_path / "x.fa"],
        text=True,
    )
    ours = rif_rows("amplicon", "--index", index, "-m", 2, "-f", tmp_path / "primers")
    assert len(ours) > 20 and {row[4] for row in ours} > {"0"}
    lengths = dict(rif_rows("list", "--documents", "--index", index))
    places = []
    for name, start, end, pair, _, strand, _ in map(str.split, theirs.splitlines()):
        if strand == "-":  # seqkit counts along the reverse complement.
            start, end = (str(int(lengths[name]) - int(offset)) for offset in (end, start))
        places.append((name, start, end, pair, strand))
    assert sorted(row[:4] + row[5:] for row in ours) == sorted(places)


@pytest.mark.parametrize("text, query, warned", [("U", "t", True), ("T", "U", True), ("T", "T", False)])
def test_cover_warns_of_dna_against_rna(tmp_path, text, query, warned):
    index = build_index(tmp_path / "x.rif", {"a": f"GA{text}ACA"})
    assert (b"do not match" in run_rif("cover", "-i", index, "-l", 5, f"GA{query}ACA").stderr) == warned

"""Real Staphylococcus aureus genomes through a daemon, against seqkit and samtools."""

import gzip
import random
import subprocess
from pathlib import Path

import pytest

import oracles
from harness import Daemon, fasta, rif_rows, run_rif

GENOMES = sorted(Path("/usr/share/doc/ragout/examples/S.Aureus/references").glob("*.fasta.gz"))


@pytest.fixture(scope="module")
def genomes(tmp_path_factory):
    """The genomes as one plain file, as a dict, and the flags of a daemon that serves them."""
    assert GENOMES, "Debian's ragout-examples package is not installed"
    folder = tmp_path_factory.mktemp("genomes")
    text = b"".join(gzip.decompress(path.read_bytes()) for path in GENOMES)
    (folder / "all.fa").write_bytes(text)
    records = (record.partition("\n") for record in text.decode().split(">")[1:])
    collection = {header.split()[0]: lines.replace("\n", "") for header, _, lines in records}
    run_rif("build", "-o", folder / "aureus.rif", *GENOMES)
    with Daemon(folder / "aureus.rif") as daemon:
        yield folder / "all.fa", collection, ["--server", daemon.address]


def test_locate_equals_seqkit(genomes, tmp_path):
    path, collection, server = genomes
    patterns = {
        pattern for pattern in oracles.random_patterns(8, collection, 30, 100) if len(pattern) >= 8
    } | {"GAATTC"}
    queries = tmp_path / "queries.fa"
    queries.write_bytes(fasta({f"q{i}": pattern for i, pattern in enumerate(sorted(patterns))}))
    expected = subprocess.check_output(["seqkit", "locate", "--bed", "-f", queries, path])
    found = run_rif("locate", *server, "--both-strands", "-f", queries).stdout
    assert expected.count(b"\n") > 5000
    assert sorted(found.splitlines()) == sorted(expected.splitlines())


@pytest.mark.parametrize(
    "ours, theirs, pattern", [("-m2", "-m2", "TTATCTATGGAGGTGT"), ("--iupac", "-d", "GTGYCAGCMGCCGCGGTAA")]
)
def test_inexact_locate_equals_seqkit(genomes, ours, theirs, pattern):
    path, _, server = genomes
    expected = subprocess.check_output(["seqkit", "locate", "--bed", theirs, "-p", pattern, path], text=True)
    found = rif_rows("locate", *server, "--both-strands", ours, pattern)
    assert len(found) > 10
    assert sorted(row[:3] + row[5:] for row in found) == sorted(
        (*row[:3], row[5]) for row in map(str.split, expected.splitlines())
    )


@pytest.mark.parametrize("flags", [[], ["--reverse-complement"]], ids=["forward", "reverse"])
def test_extract_equals_samtools(genomes, flags):
    path, collection, server = genomes
    rng = random.Random(9)
    regions = []
    for name, text in collection.items():
        regions += [f"{name}:{len(text) - 70}", f"{name}:{len(text)}-{len(text) + 5}"]
        regions += [
            f"{name}:{start:,}-{start + rng.randrange(2000)}" for start in rng.sample(range(1, len(text)), 60)
        ]
    regions.append(next(iter(collection)))
    expected = subprocess.check_output(["samtools", "faidx", *flags, path, *regions])
    assert run_rif("extract", *server, *flags, *regions).stdout.split() == expected.split()

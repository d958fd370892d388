"""An index as an input: merging, removing, re-sharding and converting."""

import random

import pytest

import oracles
from harness import build_index, build_notes, document_names, fasta, rif_error, rif_rows, run_rif, write_files

GENOMES = list(oracles.random_collection(61, 9, 500).values())
MASKED = GENOMES[0][:50].lower() + GENOMES[0][50:]
FILES = {
    "a.fa": f">one first try\n{MASKED}\n>empty\n>two\n{GENOMES[1]}\n".encode(),
    "none.fa": b"",
    "b.fa": fasta({f"b{i}\tplasmid": text.lower() if i % 2 else text for i, text in enumerate(GENOMES[2:6])}),
    "c.fa": fasta({f"c{i}": text for i, text in enumerate(GENOMES[6:])}),
}
KEEPING = ["--names", "qualified", "--keep-case"]


@pytest.fixture
def build(tmp_path):
    """Builds in a folder that has FILES, and returns the index's bytes."""
    write_files(tmp_path, FILES)

    def run(output, *args):
        run_rif("build", "-o", output, *args, cwd=tmp_path)
        return (tmp_path / output).read_bytes()

    return run


def test_merging_gives_the_file_of_all_the_inputs(build):
    whole = build("whole.rif", *KEEPING, *FILES)
    build(
        "ab.rif", *KEEPING, "--sample-distance", 1, "--without", "locate,matching", "a.fa", "none.fa", "b.fa"
    )
    build("c.rif", *KEEPING, "c.fa")
    assert build("x.rif", "ab.rif", "c.rif") == whole
    assert build("x.rif", "ab.rif", "c.fa") == whole
    assert build("x.rif", "whole.rif") == whole


def test_removing_gives_the_file_of_the_rest(build, tmp_path):
    build("whole.rif", *KEEPING, *FILES)
    assert build("x.rif", "whole.rif", "--exclude", "b#*") == build(
        "y.rif", *KEEPING, "a.fa", "none.fa", "c.fa"
    )
    build("x.rif", "whole.rif", "--include", "*#[bc]1")
    assert [
        row[:1] + row[2:] for row in rif_rows("list", "--documents", "--long", "-i", tmp_path / "x.rif")
    ] == [("b#b1", "b.fa", "plasmid"), ("c#c1", "c.fa", "")]
    assert "no documents" in rif_error("build", "-o", "x.rif", "whole.rif", "--exclude", "*", cwd=tmp_path)
    assert "matches no document" in build_notes(tmp_path, "whole.rif", "--exclude", "b")


@pytest.mark.parametrize("flags", [KEEPING, ["--format", "lines"], ["--format", "files"]], ids=" ".join)
def test_shards_are_put_back_in_order(build, tmp_path, flags):
    for i in range(3):
        build(f"{i}.rif", *flags, "--shard", f"{i}/3", *FILES)
    assert build("x.rif", "2.rif", "0.rif", "1.rif") == build("y.rif", *flags, *FILES)
    assert build("x.rif", "--shard", "1/2", "0.rif", "1.rif", "2.rif") == build(
        "y.rif", *flags, "--shard", "1/2", *FILES
    )
    assert "lacks 1 of the others" in build_notes(tmp_path, "0.rif", "2.rif")


def test_an_index_can_be_appended(build, tmp_path):
    build("x.rif", "--sample-distance", 7, "a.fa")
    build("b.rif", "--keep-case", "b.fa")
    run_rif("append", "x.rif", "b.rif", cwd=tmp_path)
    assert document_names(tmp_path / "x.rif") == ["one", "empty", "two", "b0", "b1", "b2", "b3"]
    assert (
        GENOMES[3].lower().encode()
        in run_rif("decompress", "--original", "--width", 0, tmp_path / "x.rif").stdout
    )
    assert dict(rif_rows("info", tmp_path / "x.rif"))["sample_distance"] == "7"


def test_a_name_in_common_is_made_unique(build, tmp_path):
    build("first.rif", "c.fa")
    build("second.rif", "c.fa")
    assert "'c0' to 'second#c0'" in build_notes(tmp_path, "first.rif", "second.rif")


def test_a_document_longer_than_what_is_read_at_once(tmp_path):
    text = "".join(random.Random(1).choices("ACGTacgt", k=1000)) * 9000
    first = build_index(tmp_path / "first.rif", {"short": "ac", "long": text, "last": "Gt"}, "--keep-case")
    run_rif("build", "-o", tmp_path / "x.rif", first)
    assert (tmp_path / "x.rif").read_bytes() == first.read_bytes()


def test_what_cannot_be_read_back_is_refused(build, tmp_path):
    def error(*args):
        return rif_error("build", "-o", "x.rif", *args, cwd=tmp_path)

    whole = build("whole.rif", *FILES)
    build("bare.rif", "--without", "extract", "a.fa")
    build("lines.rif", "--format", "lines", "a.fa")
    build("graph.rif", "--de-bruijn", 3, "a.fa")
    (tmp_path / "damaged.rif").write_bytes(whole[:200] + bytes([whole[200] ^ 1]) + whole[201:])
    assert "'bare.rif' lacks its 'extract' part" in error("bare.rif")
    assert "'graph.rif' is a graph" in error("graph.rif")
    assert "another kind" in error("whole.rif", "lines.rif")
    assert "another kind" in error("--format", "fasta", "lines.rif")
    assert "damaged" in error("damaged.rif")
    assert "whole.rif" in rif_error("build", "-o", "whole.rif", "whole.rif", cwd=tmp_path)
    assert not (tmp_path / "x.rif").exists() and (tmp_path / "whole.rif").read_bytes() == whole


def test_under_format_files_an_index_is_a_file(build, tmp_path):
    whole = build("whole.rif", "a.fa")
    build("x.rif", "--format", "files", "whole.rif")
    assert run_rif("decompress", tmp_path / "x.rif").stdout == whole


def test_a_larger_sample_distance_makes_a_smaller_file(build):
    sizes = [len(build("x.rif", "--sample-distance", distance, *FILES)) for distance in (1, 4, 32)]
    assert sizes[0] > sizes[1] > sizes[2]

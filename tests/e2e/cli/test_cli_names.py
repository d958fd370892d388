"""Names, descriptions and case: what a build keeps of its inputs, and gives back."""

import gzip
import random

import pytest

from harness import (
    ROOT,
    build_notes,
    document_names,
    read_files,
    rif_error,
    rif_rows,
    run_rif,
    write_files,
)

HEADERS = b">HLA:HLA001 DQA1*01:01 6492 bp\nACGT\n>virus/Hong Kong/A1\nGG\n>bare\nT\n"
ASSEMBLIES = {f"s{i}/asm/contigs.fasta": b">NODE_1 length=4\nACGT\n" for i in (1, 2, 3)}


def test_descriptions_are_kept(tmp_path):
    build_notes(write_files(tmp_path, {"a.fa": HEADERS}), "a.fa")
    assert rif_rows("list", "--documents", "--long", "-i", tmp_path / "x.rif") == [
        ("HLA:HLA001", "4", "a.fa", "DQA1*01:01 6492 bp"),
        ("virus/Hong", "2", "a.fa", "Kong/A1"),
        ("bare", "1", "a.fa", ""),
    ]


def test_an_append_follows_the_rule_of_the_index_unless_told_otherwise(tmp_path):
    write_files(tmp_path, {"a.fa": HEADERS, "b.fa": b">b two\nA\n", "c.fa": b">c three\nA\n"})
    build_notes(tmp_path, "--names", "header", "a.fa")
    run_rif("append", "x.rif", "b.fa", cwd=tmp_path)
    run_rif("append", "x.rif", "--names", "word", "c.fa", cwd=tmp_path)
    assert document_names(tmp_path / "x.rif") == [
        "HLA:HLA001 DQA1*01:01 6492 bp",
        "virus/Hong Kong/A1",
        "bare",
        "b two",
        "c",
    ]


def test_assemblies_keep_their_samples(tmp_path):
    write_files(tmp_path, {**ASSEMBLIES, "s4/asm/contigs.fasta": b">NODE_1\nA\n"})
    write_files(tmp_path, {"E.coli.v2.fna.gz": gzip.compress(b">chr\nA\n")})
    assert "--names qualified" in build_notes(tmp_path, *ASSEMBLIES)
    assert document_names(tmp_path / "x.rif") == ["NODE_1", "contigs#NODE_1", "contigs#NODE_1#2"]
    assert "warning" not in build_notes(tmp_path, "--names", "qualified", *ASSEMBLIES)
    run_rif("append", "x.rif", "s4/asm/contigs.fasta", "E.coli.v2.fna.gz", cwd=tmp_path)
    assert document_names(tmp_path / "x.rif") == [f"s{i}#NODE_1" for i in (1, 2, 3, 4)] + ["E.coli.v2#chr"]


def test_versions_of_a_tree_stay_apart(tmp_path):
    write_files(tmp_path, {f"tree/v{i}/src/a.c": b"int x;\n" * i for i in (1, 2, 3)})
    assert "--names qualified" in build_notes(tmp_path, "tree/v1", "tree/v2")
    build_notes(tmp_path, "--names", "qualified", "tree/v1", "tree/v2/")
    run_rif("append", "../../x.rif", ".", cwd=tmp_path / "tree/v3")
    assert document_names(tmp_path / "x.rif") == [f"v{i}/src/a.c" for i in (1, 2, 3)]
    assert rif_rows("docs", "--by", "sample", "-i", tmp_path / "x.rif", "int") == [
        ("int", f"v{i}", str(i)) for i in (1, 2, 3)
    ]


def test_filters(tmp_path):
    write_files(
        tmp_path, {f"in/{name}": b"text\n" for name in ("a.c", "a.h", "a.o", "test/b.c", "src/x/c.c")}
    )
    build_notes(tmp_path, "--include", "*.c", "--include", "*.h", "--exclude", "test/*", "in")
    assert document_names(tmp_path / "x.rif") == ["a.c", "a.h", "src/x/c.c"]
    build_notes(write_files(tmp_path, {"a.fa": HEADERS}), "--exclude", "[Hb]*", "a.fa")
    assert run_rif("decompress", tmp_path / "x.rif").stdout == b">virus/Hong\nGG\n"
    assert "--include" in rif_error("build", "-o", "y.rif", "--include", "none", "a.fa", cwd=tmp_path)


def soft_masked_files(seed):
    """Records on one line each, whose names repeat from file to file."""
    rng = random.Random(seed)

    def record(number):
        pieces = [
            "".join(rng.choices("ACGTN-", k=rng.choice([0, 1, 5, 300]))) for _ in range(rng.randrange(6))
        ]
        text = "".join(rng.choice([piece, piece.lower()]) for piece in pieces)
        description = rng.choice(["", " a  b", "\tcafé|x", " #1"])
        return f">chr{number}{description}\n" + (text and text + "\n")

    names = ["a.fa", "b.fasta", "sub/a.fa", "sub/deep/c.fna", "z.fa"]
    return {name: "".join(map(record, range(rng.randint(1, 5)))).encode() for name in names}


@pytest.mark.parametrize("names", ["word", "header", "qualified"])
@pytest.mark.parametrize("seed", range(3))
def test_a_soft_masked_folder_comes_back(tmp_path, start_daemon, names, seed):
    files = soft_masked_files(seed)
    write_files(tmp_path / "in", {name: files[name] for name in files if name != "z.fa"})
    build_notes(tmp_path, "--keep-case", "--names", names, "in")
    write_files(tmp_path / "in", files)
    run_rif("append", "x.rif", "in/z.fa", cwd=tmp_path)
    shards = []
    for shard in "01":
        (tmp_path / shard).mkdir()
        build_notes(
            tmp_path / shard, "--keep-case", "--names", names, "--shard", f"{shard}/2", tmp_path / "in"
        )
        shards += ["--shard", start_daemon(tmp_path / shard / "x.rif").address]
    servers = [start_daemon(tmp_path / "x.rif"), start_daemon(*shards)]
    for i, target in enumerate([["x.rif"], *(["--server", server.address] for server in servers)]):
        run_rif("decompress", *target, "--original", "--width", 0, "-o", f"out{i}", cwd=tmp_path)
        assert read_files(tmp_path / f"out{i}") == files
    restore = ["decompress", tmp_path / "x.rif", "--width", 0]
    assert run_rif(*restore, "--original").stdout == b"".join(files.values())
    texts = [line for line in b"".join(files.values()).upper().splitlines() if line[:1] != b">"]
    assert [line for line in run_rif(*restore).stdout.splitlines() if line[:1] != b">"] == texts


def test_compressed_sources_come_back_compressed_and_reads_as_fasta(tmp_path):
    write_files(tmp_path / "in", {"a.fa.gz": gzip.compress(HEADERS), "r.fq": b"@r 1\nAC\n+\nII\n"})
    build_notes(tmp_path, "in")
    run_rif("decompress", "x.rif", "--original", "-o", "out", cwd=tmp_path)
    restored = read_files(tmp_path / "out")
    assert gzip.decompress(restored.pop("a.fa.gz")) == HEADERS and restored == {"r.fa": b">r 1\nAC\n"}


def test_a_file_without_headers_or_case_is_restored_as_it_is():
    index = ROOT / "tests" / "compatibility" / "v1" / "sequences.rif"
    assert run_rif("decompress", index, "--original").stdout == run_rif("decompress", index).stdout != b""

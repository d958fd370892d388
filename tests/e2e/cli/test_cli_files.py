"""The verbs that write and inspect files: build, append, info, verify, decompress and lz77."""

import json
import random
import re
import subprocess

import pytest

import oracles
from harness import RIF, build_index, fasta, rif_error, rif_rows, run_rif, wait_until

COLLECTION = {**oracles.random_collection(5), "empty": ""}


def info(path):
    return json.loads(run_rif("info", "--json", path).stdout)


def files_below(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_summary_and_info_agree(tmp_path):
    path = tmp_path / "i.rif"
    result = run_rif("build", "-o", path, "--without", "matching", "-", stdin=fasta(COLLECTION))
    described = info(path)
    assert result.stdout == b""
    assert re.search(
        f"documents 9, n {sum(map(len, COLLECTION.values()))}, r {described['r']}, "
        r"size .*, time .* s, peak memory \d",
        result.stderr.decode(),
    )
    assert described["features"] == ["count", "locate", "extract"]
    assert 0 < sum(described["sections"].values()) <= described["bytes"] == path.stat().st_size
    assert dict(rif_rows("info", path))["identity"] == described["identity"]


def test_inputs_from_a_list_and_shards(tmp_path):
    for name, text in COLLECTION.items():
        (tmp_path / f"{name} .fa").write_bytes(fasta({name: text}))
    listing = "".join(f"{name} .fa\r\n" for name in COLLECTION).encode()
    run_rif("build", "-o", "i.rif", "--inputs-from", "-", "--shard", "1/2", stdin=listing, cwd=tmp_path)
    rows = rif_rows("list", "--index", tmp_path / "i.rif", "--documents")
    assert [name for name, _ in rows] == list(COLLECTION)[1::2]
    assert info(tmp_path / "i.rif")["shard"] == "1/2"


def test_a_refused_build_leaves_the_old_index(tmp_path):
    path = build_index(tmp_path / "i.rif", COLLECTION)
    before = files_below(tmp_path)
    large = fasta({"a": "".join(random.Random(6).choices("ACGT", k=1_000_000))})
    assert "shard" in rif_error("build", "-o", path, "--max-memory", "1M", "-", stdin=large)
    assert "missing.fa" in rif_error("build", "-o", path, tmp_path / "missing.fa")
    assert "input" in rif_error("build", "-o", path, path)
    assert files_below(tmp_path) == before


@pytest.mark.parametrize("kind", ["dot", "de-bruijn"])
def test_a_graph_build_keeps_to_its_memory(tmp_path, kind):
    letters = "".join(random.Random(6).choices("ACGT", k=300_000))
    edges = "".join(f"v{i} -> v{i + 1} [label={letter}]\n" for i, letter in enumerate(letters))
    (tmp_path / "in").write_text(f"digraph {{\n{edges}}}" if kind == "dot" else f">a\n{letters}\n")
    build = ["build", "-o", tmp_path / "x.rif", tmp_path / "in"] + ["--de-bruijn", 31] * (kind != "dot")
    assert "raise --max-memory" in rif_error(*build, "--max-memory", "50M")
    assert not (tmp_path / "x.rif").exists()
    run_rif(*build, "--max-memory", "150M")


def test_append(tmp_path):
    path = build_index(tmp_path / "i.rif", {"a": "ACGT"})
    run_rif("append", path, "-o", tmp_path / "copy.rif", "-", stdin=b">b\nTTNA\n")
    run_rif("append", path, "-", stdin=b">c\nCC\n")
    assert run_rif("decompress", tmp_path / "copy.rif").stdout == b">a\nACGT\n>b\nTTNA\n"
    assert run_rif("decompress", path).stdout == b">a\nACGT\n>c\nCC\n"


def test_damage_is_found_unless_verification_is_off(tmp_path):
    path = build_index(tmp_path / "i.rif", {"a-name-to-find": "ACGT"})
    assert run_rif("verify", path).stdout.endswith(b": OK\n")
    path.write_bytes(path.read_bytes().replace(b"a-name-to-find", b"a-name-to-lose"))
    assert "section" in rif_error("verify", path)
    assert "section" in rif_error("count", "--index", path, "A")
    assert rif_rows("count", "--index", path, "--no-verify", "A") == [("A", "1")]


def test_graphs(tmp_path):
    index = ["--index", build_index(tmp_path / "i.rif", {"a": "ACGTTCGA"}, "--de-bruijn", 3)]
    assert rif_rows("count", *index, "CGT", "G") == [("CGT", "1"), ("G", "2")]
    assert sorted(rif_rows("locate", *index, "CGT", "GA")) == [("CGT", "CGT"), ("GA", "CGA")]
    assert "graph" in rif_error("docs", *index, "A")


def test_decompress_sequences(tmp_path, start_daemon):
    path = build_index(tmp_path / "i.rif", COLLECTION)
    expected = "".join(
        f">{name}\n" + re.sub("(.{1,60})", "\\1\n", text) for name, text in COLLECTION.items()
    ).encode()
    assert run_rif("decompress", path).stdout == expected
    assert run_rif("decompress", path, "-o", "/dev/stdout").stdout == expected
    run_rif("decompress", "--server", start_daemon(path).address, "-o", tmp_path / "out.fa")
    assert (tmp_path / "out.fa").read_bytes() == expected
    assert "index itself" in rif_error("decompress", path, "-o", path)


def test_decompress_lines(tmp_path):
    lines = b"one\n\nOne two\none\n"
    path = build_index(tmp_path / "i.rif", lines, "--format", "lines")
    assert run_rif("decompress", path).stdout == lines


@pytest.fixture
def tree(tmp_path):
    """The index of a folder, and that folder's files."""
    files = {"a.txt": b"text\r\n", "deep/er/bytes": bytes(range(256)) * 5000, "deep/empty": b""}
    for name, content in files.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(content)
    run_rif("build", "-o", tmp_path / "tree.rif", tmp_path / "in")
    return tmp_path / "tree.rif", files


def test_decompress_files(tree, tmp_path):
    path, files = tree
    run_rif("decompress", path, "-o", tmp_path / "new" / "out")
    assert files_below(tmp_path / "new" / "out") == files
    assert "-o" in rif_error("decompress", path, status=2)


def test_decompress_replaces_nothing_and_follows_no_link(tree, tmp_path):
    out = tmp_path / "out"
    (out / "deep").mkdir(parents=True)
    (out / "deep" / "empty").write_bytes(b"mine")
    assert "deep/empty" in rif_error("decompress", tree[0], "-o", out)
    assert files_below(out) == {"deep/empty": b"mine"}

    (out / "deep" / "empty").unlink()
    (tmp_path / "elsewhere").mkdir()
    (out / "deep" / "er").symlink_to(tmp_path / "elsewhere")
    assert "deep/er" in rif_error("decompress", tree[0], "-o", out)
    assert files_below(tmp_path / "elsewhere") == {}


def phrase_lengths(text):
    """The copied length of each phrase of the greedy parse."""
    lengths = []
    start = 0
    while start < len(text):
        length = 0
        while start + length < len(text) and text.find(text[start : start + length + 1]) < start:
            length += 1
        lengths.append(length)
        start += length + 1
    return lengths


@pytest.mark.parametrize(
    "text", [b"", b"aaaaaaa", b"abaababaabaab\n", bytes(range(256)) * 2, fasta(COLLECTION)], ids=len
)
def test_lz77(text):
    parse = run_rif("lz77", "-", stdin=text).stdout
    assert [int(line.split(b"\t")[1]) for line in parse.splitlines()] == phrase_lengths(text)
    assert run_rif("lz77", "--decode", "-", stdin=parse).stdout == text


def test_lz77_prints_as_input_arrives(tmp_path):
    with open(tmp_path / "out", "wb") as out:
        with subprocess.Popen([RIF, "lz77", "-"], stdin=subprocess.PIPE, stdout=out) as process:
            process.stdin.write(b"aab")
            process.stdin.flush()
            wait_until(lambda: (tmp_path / "out").read_bytes().count(b"\n") == 2, "two phrases")


def test_lz77_refuses_a_bad_parse():
    assert "line 2" in rif_error("lz77", "--decode", "-", stdin=b"0\t0\t97\n5\t2\t98\n")


def test_strides_are_included_where_small_or_as_asked(tmp_path):
    def has_strides(documents, *flags):
        return "strides.rows" in info(build_index(tmp_path / "x.rif", documents, *flags))["sections"]

    genome = "".join(random.Random(8).choices("ACGT", k=3000))
    few, many = ({f"g{i}": genome for i in range(copies)} for copies in (2, 100))
    assert not has_strides(few) and has_strides(few, "--with", "strides")
    assert not has_strides(many, "--without", "matching,strides") and has_strides(many)
    described = info(tmp_path / "x.rif")
    assert sum(size for name, size in described["sections"].items() if "strides" in name) < described["n"] / 2
    assert "strides" not in described["features"]
    build = ("build", "-o", tmp_path / "y.rif", tmp_path / "x.rif")
    assert "contradict" in rif_error(*build, "--with", "strides", "--without", "strides", status=2)
    assert "the word strides" in rif_error(*build, "--with", "locate", status=2)


def test_numbers_of_every_length_are_printed(tmp_path):
    offsets = [0, 9, 99, 1000, 9999, 99_999, 1_000_000, 9_999_999, 99_999_999, 100_000_001]
    text = bytearray(b"A") * (offsets[-1] + 1)
    for offset in offsets:
        text[offset] = ord("C")
    run_rif("build", "-o", tmp_path / "x.rif", "-", stdin=b">d\n" + text + b"\n")
    rows = rif_rows("locate", "--sort", "--index", tmp_path / "x.rif", "C")
    assert [row[1:3] for row in rows] == [(str(offset), str(offset + 1)) for offset in offsets]

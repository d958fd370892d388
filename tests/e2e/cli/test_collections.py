"""The files that users build from: every form that must work, and every one that must not."""

import gzip
import os
import socket
import subprocess

import pytest

from harness import RESAVINGS, SANITIZED, build_index, rif_error, rif_rows, run_rif

CLEAN = b">a first\nAACGTT\nAC\n>b\nGGGAAC\n"
RESTORED = b">a\nAACGTTAC\n>b\nGGGAAC\n"


def piped(*command):
    return lambda text: subprocess.check_output(command, input=text)


FORMS = {
    **RESAVINGS,
    "comments": lambda text: b";note\n" + text.replace(b"\n>", b"\n; more\n>"),
    "spaces": lambda text: text.replace(b"AAC", b"A A\tC").replace(b"\n", b" \n"),
    "uneven": lambda text: text.replace(b"AACG", b"A\nACG\n"),
    "spaced-names": lambda text: text.replace(b">", b"> "),
    "lower-case": lambda text: text.lower(),
    "utf16-be": lambda text: b"\xfe\xff" + text.decode().encode("utf-16-be"),
    "gzip-members": lambda text: gzip.compress(text[:11]) + gzip.compress(text[11:]),
    "gzip-of-crlf": lambda text: gzip.compress(text.replace(b"\n", b"\r\n")),
    "bgzf": piped("bgzip"),
    "zstd": piped("zstd"),
    "fastq": lambda _: b"@a x\nAACGTTAC\n+a x\n@IIIIIII\n@b\nGGG\nAAC\n+\n>II\n@II\n",
}


@pytest.fixture
def index(tmp_path):
    return tmp_path / "i.rif"


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_collection(form, index, tmp_path):
    (tmp_path / "input").write_bytes(form(CLEAN))
    for source in (tmp_path / "input", "-"):
        run_rif("build", "-o", index, source, stdin=form(CLEAN))
        assert run_rif("decompress", index).stdout == RESTORED


def test_letters_are_kept_as_they_are(index):
    content = b">e\n>n\nNNNN\n>i\nRYKMBVDHSWN-\n>u\nACGU\n"
    build_index(index, content)
    assert run_rif("decompress", index).stdout == content
    assert rif_rows("list", "-i", index, "--documents")[0] == ("e", "0")
    assert rif_rows("locate", "-i", index, "-b", "WSDHBVKMRY") == [("i", "0", "10", "WSDHBVKMRY", "0", "-")]
    assert rif_rows("count", "-i", index, "ACGT", "GU", "é")[:2] == [("ACGT", "0"), ("GU", "1")]
    build_index(index, b">p\nMEEPQL*\n")
    assert rif_rows("count", "-i", index, "l*") == [("l*", "1")]


def test_first_last_and_only_documents(index):
    build_index(index, b">a\nACG\n>b\nTAC\n")
    assert [row[:3] for row in rif_rows("locate", "-i", index, "TAC", "ACG")] == [
        ("b", "0", "3"),
        ("a", "0", "3"),
    ]
    build_index(index, b">a\nA\n")
    answers = {verb: rif_rows(verb, "-i", index, "A") for verb in ("docs", "prefix", "ms", "mems", "novel")}
    assert answers == {
        "docs": [("A", "a", "1")],
        "prefix": [("A", "a")],
        "ms": [("A", "1")],
        "mems": [("A", "0", "1", "1")],
        "novel": [],
    }


def test_taken_names_are_qualified(index, tmp_path):
    (tmp_path / "x.fa").write_bytes(b">contig_1\nA\n")
    (tmp_path / "y.fa").write_bytes(b">contig_1\nC\n>contig_1\nG\n")
    result = run_rif("build", "-o", index, tmp_path / "x.fa", tmp_path / "y.fa")
    assert result.stderr.count(b"renamed 2") == 1
    assert [name for name, _ in rif_rows("list", "-i", index, "--documents")] == [
        "contig_1",
        "y#contig_1",
        "y#contig_1#2",
    ]


def test_a_folder_keeps_its_files_and_skips_what_is_no_file(index, tmp_path):
    tree = tmp_path / "tree"
    (tree / "sub").mkdir(parents=True)
    files = {"empty": b"", "sub/packed.gz": gzip.compress(b"text"), "text": b"\xef\xbb\xbfa\r\n"}
    for name, content in files.items():
        (tree / name).write_bytes(content)
    (tree / "sub" / "loop").symlink_to(tree)
    (tree / "self").symlink_to("self")
    os.mkfifo(tree / "pipe")
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(tree / "socket"))
        assert b"skip" in run_rif("build", "-o", index, tree).stderr
    assert [name for name, _ in rif_rows("list", "-i", index, "--documents")] == list(files)
    assert all(run_rif("extract", "-i", index, name).stdout == files[name] for name in files)


@pytest.mark.parametrize("unit", [b"N", b"ACGTTGA"], ids=["gap", "tandem"])
def test_fifty_million_periodic_letters_fit_in_little_memory(index, unit):
    copies = 50_000_000 // len(unit)
    build_index(index, b">a\n" + unit * copies + b"\n", "--max-memory", "4G" if SANITIZED else "300M")
    result = run_rif("locate", "-i", index, "--limit", 10, unit)
    assert result.stdout.count(b"\n") == 10 and str(copies).encode() in result.stderr


def test_a_long_gap_as_the_query(index):
    build_index(index, {"a": "AC" + "N" * 200_000 + "GT"})
    assert rif_rows("mems", "-i", index, "-l", 31, "-f", "-", stdin=b">q\n" + b"N" * 500_000) == [
        ("q", str(start), str(start + 200_000), "1") for start in range(300_001)
    ]


def test_a_million_short_lines(index):
    lines = [str(number * 7919 % 300_000) for number in range(1_000_000)]
    build_index(index, "\n".join(lines).encode(), "--format", "lines")
    assert rif_rows("prefix", "-i", index, "--count", "1", "29", "x") == [
        (start, str(sum(line.startswith(start) for line in lines))) for start in ("1", "29", "x")
    ]
    assert sorted(int(name) for _, name in rif_rows("prefix", "-i", index, "2999")) == [
        number for number, line in enumerate(lines, 1) if line.startswith("2999")
    ]


LONG = b">a\n" + b"".join(b"ACGT"[n * n % 251 % 4 :][:1] * (1 + n % 3) for n in range(50_000))
REFUSED = {
    "empty": ("x.fa", b"", "no documents"),
    "cut-fastq": ("x.fq", b"@a\nAC\n+\nII\n@b\nACGT\n+\nII", "line 8"),
    "genbank": ("x.fa", b"LOCUS       NC_1 5 bp\nORIGIN\n", "GenBank"),
    "bam": ("x.fa", gzip.compress(b"BAM\1\0\0\0\0"), "samtools fasta"),
    "web-page": ("x.fa", b"<!DOCTYPE html>\n<html>", "web page"),
    "joined": ("x.fa", b">a\nAC>b\nGT\n", "line 2"),
    "long-name": ("x.fa", b">" + b"n" * 70_000 + b"\nAC\n", "65536"),
    **{f"cut-{name}": ("x.fa.z", FORMS[name](LONG)[:-9], "byte") for name in ("gzip", "xz", "bzip2", "zstd")},
    "corrupt-gzip": ("x.fa.gz", gzip.compress(LONG)[:-8] + bytes(8), "byte"),
}


@pytest.mark.parametrize("name, content, words", REFUSED.values(), ids=REFUSED)
def test_refusals_name_the_file_and_cause_and_lose_nothing(index, tmp_path, name, content, words):
    old = build_index(index, CLEAN).read_bytes()
    (tmp_path / name).write_bytes(content)
    for command in (["build", "-o", index], ["append", index]):
        message = rif_error(*command, tmp_path / name)
        assert name in message and words in message
    assert index.read_bytes() == old and len(list(tmp_path.iterdir())) == 2


def test_refused_combinations_of_paths(index, tmp_path):
    (tmp_path / "x.fa").write_bytes(CLEAN)
    (tmp_path / "notes").write_bytes(b"some words\n")
    assert "--format files" in rif_error("build", "-o", index, tmp_path)
    assert "absent.fa" in rif_error("build", "-o", index, tmp_path / "absent.fa")
    assert "input" in rif_error("build", "-o", tmp_path / "x.fa", f"{tmp_path}/./x.fa")
    assert (tmp_path / "x.fa").read_bytes() == CLEAN and not index.exists()


def test_a_forgotten_output_name_destroys_nothing(index, tmp_path):
    for name in ("x.fa", "y.fa"):
        (tmp_path / name).write_bytes(CLEAN)
    assert "not an index" in rif_error("build", "-o", "x.fa", "y.fa", cwd=tmp_path)
    assert "not an index" in rif_error(
        "append", build_index(index, CLEAN), "-o", "x.fa", "y.fa", cwd=tmp_path
    )
    assert (tmp_path / "x.fa").read_bytes() == CLEAN
    build_index(build_index(tmp_path / "other-name", CLEAN), CLEAN)


def test_listed_files_keep_their_paths(index, tmp_path):
    for name in ("tree/a/x.h", "tree/b/x.h", "outside.h"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("int x;")
    run_rif("build", "-o", index, "-f", "-", stdin=b"a/x.h\n./b/x.h\n../outside.h\n", cwd=tmp_path / "tree")
    assert [name for name, _ in rif_rows("list", "-i", index, "--documents")] == [
        "a/x.h",
        "b/x.h",
        "outside.h",
    ]
    assert "'a/x.h'" in rif_error("extract", "-i", index, "x.h")
    assert b"-f before" in run_rif("count", "-i", index, "outside.h", cwd=tmp_path).stderr
    assert b"already has" in run_rif("append", index, "a/x.h", cwd=tmp_path / "tree").stderr


@pytest.mark.parametrize("text, absent", [("GAATTC", "GAAUuC"), ("GAAUUC", "GAATtC")])
def test_t_and_u_differ_on_both_strands(index, text, absent):
    build_index(index, {"a": text})
    assert rif_rows("count", "-i", index, "-b", text, absent) == [(text, "2"), (absent, "0")]

"""The forms that users' files and arguments take, and what the command line refuses."""

import json
import os
import pty
import subprocess

import pytest

from harness import RESAVINGS, RIF, build_index, environment, rif_error, rif_rows, run_rif

TWO = b">a\nAACGTT\n>b\nGGGAAC\n"


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    return ["--index", build_index(tmp_path_factory.mktemp("two") / "two.rif", TWO)]


@pytest.mark.parametrize(
    "content, counts",
    [
        (b">a\nAAAA", {"AA": 3}),
        (b">a\nACG\n>b\nTAC\n", {"GT": 0}),
        (b">a\nA\n", {"A": 1, "AA": 0}),
        (b">a\nacgT\n", {"ACgt": 1, "ANG": 0, "A?G": 0, "ACGTA": 0}),
        (b">n\nNNNN\n>a\nACNNGT\n", {"NN": 4}),
        (b">a\nACNN___AA~G\n", {"N___A": 1, "__": 2, "A~G": 1, "NA": 0}),
    ],
)
def test_counts(index_of, content, counts):
    assert rif_rows("count", *index_of(content), *counts) == [(p, str(n)) for p, n in counts.items()]


def test_both_strands_have_forward_coordinates(two):
    assert run_rif("locate", *two, "--both-strands", "--sort", "GTT").stdout == (
        b"a\t0\t3\tGTT\t0\t-\na\t3\t6\tGTT\t0\t+\nb\t3\t6\tGTT\t0\t-\n"
    )


@pytest.mark.parametrize("resave", RESAVINGS.values(), ids=RESAVINGS)
def test_resaved_query_files(two, resave):
    for content, names in [
        (b"AAC\nGGG\n", ["AAC", "GGG"]),
        (b">x one\nAA\nC\n>y\nGGG\n", "xy"),
        (b"@x\nAAC\n+\n@II\n@y\nGGG\n+\n>II\n", "xy"),
    ]:
        assert rif_rows("count", *two, "-f", "-", stdin=resave(content)) == list(zip(names, "21"))
    assert run_rif("extract", *two, "--bed", "-", stdin=resave(b"a\t1\t3\nb\t0\t1\n")).stdout == (
        b">a:2-3\nAC\n>b:1-1\nG\n"
    )


def test_region_files_with_stray_spaces_and_empty_files(two):
    assert (
        run_rif("extract", *two, "-f", "-", stdin=b" a:1-3 \n   \nb\t\n").stdout
        == b">a:1-3\nAAC\n>b\nGGGAAC\n"
    )
    assert b"is empty" in run_rif("count", *two, "-f", "-").stderr


def test_awkward_names(index_of):
    index = index_of(b">HLA-A*01:01\nACGT\n>chr1\n" + b"A" * 999 + b"CG\n>x\xff|#\nTT\n")
    assert run_rif(
        "extract", *index, "HLA-A*01:01", "HLA-A*01:01:2-3", "chr1:1,000-1,001", b"x\xff|#"
    ).stdout == (b">HLA-A*01:01\nACGT\n>HLA-A*01:01:2-3\nCG\n>chr1:1,000-1,001\nCG\n>x\xff|#\nTT\n")


def test_every_byte_survives(index_of):
    content = bytes(range(256)) + "é€😀".encode() * 3 + b"\xed\xa0\x80\xc0\xaf\xf0\x9f"
    index = index_of(content, "--format", "files")
    ((name, _),) = rif_rows("list", *index, "--documents")
    assert run_rif("extract", *index, "--", name).stdout == content
    assert run_rif("decompress", index[1]).stdout == content
    text = json.loads(run_rif("extract", *index, "--json", "--", name).stdout)["text"]
    assert text == content.decode("utf-8", "surrogateescape")


def test_patterns_are_taken_literally_and_escaped(index_of):
    index = index_of(b'[a,b] ++ -x list\t\n\\\x01\x7f"', "--format", "files")
    patterns = ["[a,b]", "++", "-x", "list", 'b] ++ -x list\t\n\\\x01\x7f"']
    assert rif_rows("count", *index, "--", *patterns) == [
        (query, "1") for query in patterns[:4] + ['b] ++ -x list\\t\\n\\\\\\x01\\x7f"']
    ]
    lines = run_rif("count", *index, "--json", "--", *patterns).stdout.splitlines()
    assert [json.loads(line)["query"] for line in lines] == patterns


def test_an_end_past_the_end_is_clipped(two):
    result = run_rif("extract", *two, "a:5-99")
    assert result.stdout == b">a:5-99\nTT\n"
    assert b"'a:5-99'" in result.stderr and b"clipped" in result.stderr


@pytest.mark.parametrize(
    "args, words",
    [
        (["count", "AC", ""], "pattern 2 is empty"),
        (["count", "-f", "missing.txt"], "missing.txt"),
        (["extract", "a:8-9"], "6"),
        (["extract", "bb"], "'b'"),
    ],
)
def test_refusals_name_the_cause(two, args, words):
    result = run_rif(*args, *two, status=1)
    assert result.stdout == b""
    assert words in result.stderr.decode()


def test_queries_that_an_index_cannot_answer(index_of):
    index = index_of(TWO, "--without", "locate,matching")
    assert "--without" in rif_error("locate", *index, "A")
    assert "matching" in rif_error("mems", *index, "A")
    assert "nucleotide" in rif_error("count", *index_of(b"text\n"), "--both-strands", "t")


@pytest.mark.parametrize(
    "args",
    [
        [],
        ["nonsense"],
        ["count"],
        ["count", "--nonsense", "A"],
        ["count", "--index", "", "A"],
        ["count", "--index", "x", "--server", "127.0.0.1:1", "A"],
        ["locate", "--limit", "-1", "A"],
        ["docs", "--by", "colour", "A"],
        ["extract"],
        ["info"],
        ["decompress"],
        ["build", "x.fa"],
        ["build", "-o", "x.rif"],
        ["build", "-o", "-", "x.fa"],
        ["load", "--duration", "0"],
        *(
            ["build", "-o", "x.rif", *flag.split(), "x.fa"]
            for flag in (
                "--shard 3/3",
                "--without count",
                "--max-memory lots",
                "--format bam",
                "--threads 1.5",
            )
        ),
    ],
    ids=" ".join,
)
def test_wrong_usage_exits_2(args, tmp_path):
    result = run_rif(*args, status=2, cwd=tmp_path)
    assert result.stderr and not result.stdout


def test_a_full_disk_is_an_error(two):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([RIF, "count", *two, "A"], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, b"No space left" in result.stderr) == (1, True)


def test_progress_shows_only_on_a_terminal(tmp_path):
    command = ["build", "-o", tmp_path / "i.rif", "-"]
    assert b"\r" not in run_rif(*command, stdin=TWO).stderr
    ours, theirs = pty.openpty()
    subprocess.run([RIF, *command], input=TWO, stderr=theirs, env=environment(), check=True)
    shown = b""
    while b"peak memory" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"\r\033[Krif: wrote" in shown


def test_pattern_lines_are_exact_for_text_only(index_of, two):
    assert rif_rows("count", *two, "-f", "-", stdin=b" aac \n") == [("aac", "2")]
    index = index_of(b"@a b @a", "--format", "files")
    assert rif_rows("count", *index, "--lines", "-f", "-", stdin=b"@a\n@a \n") == [("@a", "2"), ("@a ", "1")]

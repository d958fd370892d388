"""Patterns as people type and save them."""

import csv
import io
import random
import re
import zipfile

import pytest

import oracles
from harness import RESAVINGS, build_index, rif_error, rif_rows, run_rif


def counts(index, content, *flags):
    return rif_rows("count", *index, *flags, "-f", "-", stdin=content)


@pytest.mark.parametrize("resave", [bytes, *RESAVINGS.values()], ids=["plain", *RESAVINGS])
@pytest.mark.parametrize(
    "table",
    [
        "p1\tGATTACA\np2\tCCCCC\n",
        "p1 GATTACA\np2 CCCCC\n",
        "GATTACA,p1\nCCCCC,p2\n",
        "MN908947.3\t30\t37\tp1\t1\t+\tGATTACA\nMN908947.3\t80\t85\tp2\t1\t-\tCCCCC\n",
        "Name,Sequence,Tm\np1,gattaca,58.1\np2,ccccc,60\n",
        'Primers of May;;\n\nname;seq;note;\n"p1";"5\'-GAT TACA-3\'";"a; ""b""\nc";\np2;CCCCC;;\n;;;\n',
        "#,Pool,Primer name,Sequence (5'-3')\n1,A,p1,GATTACA\n2,B,p2,CCCCC\u00a0\n",
    ],
)
def test_tables(c, table, resave):
    assert counts(c, resave(table.encode())) == [("p1", "1"), ("p2", "0")]


@pytest.mark.parametrize("seed", range(40))
def test_random_tables(tmp_path, seed):
    rng = random.Random(seed)
    collection = oracles.random_collection(seed, 3)
    patterns = [text for text in oracles.random_patterns(seed, collection, 30) if len(text) > 7]
    notes = ["", "HPLC", "a, b", "x;y", 'the "old" one', "two\nlines", "µM", "F", "cat"]
    columns = {
        "Name": [f"{rng.choice(['p', 'N1, ', 'é '])}{i}" for i in range(len(patterns))],
        "Sequence": [rng.choice([text, text.lower(), f"5'-{text}-3'", f" {text} "]) for text in patterns],
        "Tm": [f"{rng.uniform(50, 70):.1f}".replace(".", rng.choice(".,")) for _ in patterns],
        "Note": rng.choices(notes, k=len(patterns)),
    }
    order = rng.sample(list(columns), k=4)
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting)
    writer.writerows(rng.choice([[], [["Order 17"], []], [["Order", "", "", ""]]]) + [order])
    writer.writerows(zip(*(columns[title] for title in order)))
    index = ["--index", build_index(tmp_path / "i.rif", collection)]
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    assert run_rif("count", *index, "-f", "-", stdin=content).stdout.decode() == "".join(
        f"{name}\t{oracles.count(collection, text)}\n" for name, text in zip(columns["Name"], patterns)
    )


def test_a_list_may_have_comments_and_a_header(c):
    assert counts(c, b"# May\nSequence\nGATTACA\n; old\nCCCCC\n") == [("GATTACA", "1"), ("CCCCC", "0")]


def test_two_columns_of_sequences_need_a_choice(c):
    table = b"gene,id,Forward,Reverse\ng1,7,GATTACA,CCTGTAA\n"
    assert re.search("'Forward'.*'Reverse'.*--column", rif_error("count", *c, "-f", "-", stdin=table))
    assert counts(c, table, "--column", "forward") == [("g1", "1")]
    assert counts(c, table, "--column", 4, "--name-column", "id") == [("7", "0")]
    assert "no column 'x'" in rif_error("count", *c, "--column", "x", "-f", "-", stdin=table)


def test_a_row_without_a_pattern_gets_a_warning(c):
    result = run_rif("count", *c, "-f", "-", stdin=b"p1,GATTACA\np2,\np3,TTGA\n")
    assert result.stdout == b"p1\t1\np3\t1\n" and b"warning: line 2" in result.stderr


def test_a_workbook_is_refused_by_name(c, tmp_path):
    with zipfile.ZipFile(tmp_path / "primers.xlsx", "w") as workbook:
        workbook.writestr("[Content_Types].xml", "<Types/>")
    (tmp_path / "primers.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    for name in ("primers.xlsx", "primers.xls"):
        assert re.search(f"{name}.*workbook.*CSV", rif_error("count", *c, "-f", tmp_path / name))


@pytest.mark.parametrize(
    "row", [b"p2,GATT" + b"," * 20_000, b'p2,"GATT' + b"\n1" * 200], ids=["wide", "long"]
)
def test_limits_of_a_table(c, row):
    assert "limit" in rif_error("count", *c, "-f", "-", stdin=b"p1,GATTACA\n" * 3 + row + b"\n")


@pytest.mark.parametrize(
    "typed", ["5'-GATTACA-3'", "5′ GATTACA 3′", "GAT TACA", "GATTACA\u00a0", "\u200bgattaca", "3'-ACATTAG-5'"]
)
def test_typed_sequences(c, typed):
    assert rif_rows("count", *c, typed)[0][1] == "1"
    for content in (f"{typed}\n", f">p\n{typed}\n", f"p,{typed}\n"):
        assert counts(c, content.encode())[0][1] == "1"


def test_other_text_is_taken_literally(index_of):
    index = index_of(b"a, b\n5'-x-3'\n", "--format", "lines")
    assert counts(index, b"a, b\n5'-x\na,b\n") == [("a, b", "1"), ("5'-x", "1"), ("a,b", "0")]


@pytest.mark.parametrize("verb", ["count", "locate", "docs", "prefix"])
@pytest.mark.parametrize("letter", "YUI")
def test_a_letter_that_the_index_lacks_gets_one_warning(c, start_daemon, verb, letter):
    for target in (c, ["--server", start_daemon(c[1]).address]):
        result = run_rif(verb, *target, "--batch", 1, "CCCC", f"GA{letter}TACA", f"{letter}{letter}")
        assert result.stdout.count(b"\t0\n") == (3 if verb == "count" else 0)
        assert re.fullmatch(
            f".*warning: .* has '{letter}', which the index lacks.*--iupac.*\n", result.stderr.decode()
        )
        assert run_rif(verb, *target, "CCCC", "gatt").stderr == b""


def test_a_code_that_matches_only_itself_gets_a_warning(index_of):
    index = index_of({"a": "GATCATG", "b": "GATCMTGNN"})
    result = run_rif("count", *index, "GATCMTG")
    assert result.stdout == b"GATCMTG\t1\n" and b"'M', which matches only itself" in result.stderr
    assert run_rif("count", *index, "GNN").stderr == b""


def test_lines_that_look_like_records(index_of):
    index = index_of(b"if (x >= 0) foo();\n", "--format", "files")
    assert b"--lines" in run_rif("count", *index, "-f", "-", stdin=b">= 0\nfoo\n").stderr
    assert counts(index, b">= 0\nfoo\n", "--lines") == [(">= 0", "1"), ("foo", "1")]


def test_an_empty_read_has_no_match(c):
    reads = b"@r1\n\n+\n\n@r2\nGATT\n+\nIIII\n"
    for command, expected in {
        "count": b"r1\t0\nr2\t1\n",
        "locate": b"c\t2\t6\tr2\t0\t+\n",
        "ms": b"r1\t\nr2\t4,3,2,1\n",
        "mems": b"r2\t0\t4\t1\n",
        "novel": b"",
    }.items():
        result = run_rif(command, *c, "-f", "-", stdin=reads)
        assert (result.stdout, result.stderr) == (expected, b"")


def test_queries_whose_first_words_repeat(c):
    queries = b">primer one\nGATT\n>primer two\nCC\n"
    assert b"--names header" in run_rif("count", *c, "-f", "-", stdin=queries).stderr
    assert counts(c, queries, "--names", "header") == [("primer one", "1"), ("primer two", "0")]


def test_dna_beside_rna_removes_no_hit(index_of):
    index = index_of(b">r\nGGGAUUACAGG\n>d\nCCGATTACACC\n")
    assert run_rif("locate", *index, "-b", "UGUAAUC").stdout == b"r\t2\t9\tUGUAAUC\t0\t-\n"
    assert run_rif("locate", *index, "-b", "TGTAATC").stdout == b"d\t2\t9\tTGTAATC\t0\t-\n"
    assert run_rif("extract", *index, "-r", "r", "d").stdout == b">r/rc\nCCUGUAAUCCC\n>d/rc\nGGTGTAATCGG\n"


def mixed_hits(collection, pattern):
    """(name, offset, strand), where the other strand of any stretch may be DNA or RNA."""
    dna = oracles.reverse_complement(pattern.replace("U", "T"))
    others = {form for form, foreign in [(dna, "U"), (dna.replace("T", "U"), "T")] if foreign not in pattern}
    reverse = [(name, at, "-") for form in others for name, at, _ in oracles.locate(collection, form)]
    return oracles.locate(collection, pattern) + reverse


@pytest.mark.parametrize("seed", range(3))
def test_a_mixed_index_against_the_oracle(tmp_path, seed):
    dna = oracles.random_collection(seed, 3)
    rna = {f"r{name}": text.replace("T", "U") for name, text in dna.items()}
    mixed = {**dna, **rna}
    other_strands = {"d": oracles.reverse_complement(dna["doc0"])}
    other_strands["r"] = other_strands["d"].replace("T", "U")
    patterns = sorted(set(oracles.random_patterns(seed, {**other_strands, "f": rna["rdoc1"]}, 50)))
    whole, *halves = (
        ["-b", "-i", build_index(tmp_path / f"{i}.rif", part), *patterns]
        for i, part in enumerate([mixed, dna, rna])
    )
    located = rif_rows("locate", *whole)
    assert sorted((row[3], row[0], int(row[1]), row[5]) for row in located) == sorted(
        (pattern, *hit) for pattern in patterns for hit in mixed_hits(mixed, pattern)
    )
    assert all(set(rif_rows("locate", *half)) < set(located) for half in halves)
    assert rif_rows("count", *whole) == [(text, str(len(mixed_hits(mixed, text)))) for text in patterns]
    for text, lengths in rif_rows("ms", *whole):
        for start, length in enumerate(map(int, lengths.split(","))):
            assert mixed_hits(mixed, text[start : start + length])
            assert start + length == len(text) or not mixed_hits(mixed, text[start : start + length + 1])

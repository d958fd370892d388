"""Tables of primer pairs, as people save them."""

import pytest

from harness import RESAVINGS, build_index, rif_error, rif_rows

F, R, PROBE = "GACCCCAAAATCAGCGAAAT", "TCTGGTTACTGCCAGTTGAATCTG", "ACCCCGCATTACGTTTGGTGGACC"
PRODUCT = f"{F}GC{PROBE}CTCAGATTCAACTGGCAGTAACCAGA"
EXPECTED = [("a", "2", "74", name, "0", strand) for name, strand in (("N1", "+"), ("CAT", "-"))]
PLAIN = f"N1\t{F}\t{R}\nCAT\t{R}\t{F}\n"


@pytest.fixture(scope="module")
def amplicon(tmp_path_factory):
    index = build_index(tmp_path_factory.mktemp("primers") / "x.rif", {"a": f"TT{PRODUCT}TT"})
    return ["amplicon", "--index", index, "-f", "-"]


@pytest.mark.parametrize("resave", RESAVINGS.values(), ids=RESAVINGS)
def test_however_it_was_saved(amplicon, resave):
    assert rif_rows(*amplicon, stdin=resave(PLAIN.encode())) == EXPECTED


@pytest.mark.parametrize(
    "table",
    [
        PLAIN.replace("\t", ","),
        PLAIN.replace("\t", "  "),
        f"Assays;;\nName;Fwd;Rev\nN1;{F};{R}\n;;\n# old;A;C\nName;Fwd;Rev\nCAT;{R};{F}\n",
        f"""name,forward,reverse\n"N1","5'-{F[:9]} {F[9:]}-3'",{R.lower()}\nCAT,{R},{F}\n""",
        f"Reverse primer,Tm,Forward primer,Name\n{R},60,{F},N1\n{F},61,{R},CAT\n",
        f"assay,F,probe,R\nN1,{F},{PROBE},{R}\nCAT,{R},{PROBE},{F}\n",
        f"#name\tleft\tright\tstrand\nN1\t{F}\t{R}\tF\nCAT\t{R}\t{F}\tR\n",
    ],
)
def test_however_it_was_laid_out(amplicon, table):
    assert rif_rows(*amplicon, stdin=table.encode()) == EXPECTED


@pytest.mark.parametrize("separator", "\t, ")
def test_a_pair_without_a_name_is_named_by_its_primers(amplicon, separator):
    assert [row[3] for row in rif_rows(*amplicon, stdin=f"{F}{separator}{R}\n".encode())] == [f"{F}/{R}"]


def test_columns_can_be_chosen(amplicon):
    table = f"x,N1,{F},{PROBE},{R}\n".encode()
    assert "--forward-column" in rif_error(*amplicon, stdin=table)
    columns = ["--forward-column", 3, "--reverse-column", 5, "--name-column", 2]
    assert rif_rows(*amplicon, *columns, stdin=table) == EXPECTED[:1]


@pytest.mark.parametrize(
    "table, words",
    [
        ("", "NAME, FORWARD, REVERSE"),
        ("name,forward,reverse\n", "NAME, FORWARD, REVERSE"),
        (f">one\n{F}\n>two\n{R}\n", "'one' has no mate"),
        (f"{PLAIN}N3\t{F}\n", "line 3"),
        (f"N0\t\t{R}\n{PLAIN}", "forward primer is empty"),
        (f"N0\t{F}\t/6ODD/{R}\n{PLAIN}", "'/6ODD/'"),
    ],
)
def test_what_is_no_pair_is_refused(amplicon, table, words):
    assert words in rif_error(*amplicon, stdin=table.encode())

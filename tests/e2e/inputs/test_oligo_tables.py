"""The rules for tables of oligos: every row is answered or named, and a header decides its column."""

import csv
import io
import random
import re

import pytest

import oracles
from harness import build_index, fasta, rif_error, rif_rows, run_rif
from web_harness import Web

RNG = random.Random(26)
GENOME = "".join(RNG.choices("ACGT", k=3000))
F, PROBE, R = GENOME[100:120], GENOME[130:154], oracles.reverse_complement(GENOME[180:202])
PRODUCT = ("g", "100", "202")


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return build_index(tmp_path_factory.mktemp("oligos") / "g.rif", {"g": GENOME})


@pytest.fixture(scope="module")
def web(index):
    with Web("--index", index) as running:
        yield running


def read(index, verb, table, *flags, status=0):
    return run_rif(verb, "-i", index, *flags, "-f", "-", stdin=table.encode(), status=status)


def products(index, table, *flags):
    return [row[:4] for row in rif_rows("amplicon", "-i", index, *flags, "-f", "-", stdin=table.encode())]


def refusal(index, verb, table):
    return read(index, verb, table, status=1).stderr.decode()


MODIFIED = [
    lambda s: f"/56-FAM/{s}/3BHQ_1/",
    lambda s: f"/5Phos/{s[:9]}/ZEN/{s[9:]}/3IABkFQ/",
    lambda s: f"[FAM]{s}[BHQ1]",
    lambda s: f"FAM-{s}-BHQ1",
    lambda s: f"5'-6-FAM-{s}-MGB-NFQ-3'",
    lambda s: f"Cy5-5'-{s}-3'-BHQ-2",
    lambda s: f"{s[0]}*{s[1]}*{s[2:]}",
    lambda s: f"+{s[:5]}+{s[5:]}",
    lambda s: s.replace("C", "/iMe-dC/", 1).replace("T", "/ideoxyU/", 1),
    lambda s: f"3'-TAMRA-{s[::-1]}-HEX-5'",
]


@pytest.mark.parametrize("modify", MODIFIED, ids=range(len(MODIFIED)))
def test_modifications_are_left_out_with_a_note(index, modify):
    typed = modify(PROBE)
    for table in (
        f"Name,Sequence\nprobe,{typed}\nfwd,{F}\n",
        f"fwd\t{F}\nprobe\t{typed}\n",
        f"probe {typed}\n",
        f">probe\n{typed}\n",
    ):
        result = read(index, "count", table)
        assert b"probe\t1\n" in result.stdout and f"is read as '{PROBE}'".encode() in result.stderr
    assert read(index, "count", typed).stdout.endswith(b"\t1\n")
    assert rif_rows("count", "-i", index, "--", typed)[0][1] == "1"
    assert rif_rows("amplicon", "-i", index, "--", modify(F), R)[0][:3] == PRODUCT


def test_a_modification_that_stands_for_a_base(index):
    for typed in (f"{F[:9]}/ideoxyI/{F[10:]}", f"{F[:9]}(A/C/G/T){F[10:]}"):
        assert rif_rows("count", "-i", index, "--iupac", typed)[0][1] == "1"
    unknown = f"{F[:9]}/iSuper/{F[10:]}"
    assert "'/iSuper/'" in rif_error("count", "-i", index, unknown)
    for table in f"a,{F}\nb,{unknown}\n", f"{F}\n{unknown}\n", f"Name,Sequence\nb,{unknown}\n":
        assert re.search("line 2.*'/iSuper/'", refusal(index, "count", table))


def test_a_star_is_a_letter_where_the_index_has_one(index_of):
    assert rif_rows("count", *index_of({"a": "GAT*ACA"}), "GAT*ACA") == [("GAT*ACA", "1")]


@pytest.mark.parametrize("header", ["", "Name,Sequence\n", "Bezeichnung,Basen\n"])
@pytest.mark.parametrize("typo", [F[:5] + "Q" + F[6:], F + "1", "GATTZCA"])
def test_a_first_row_with_a_typo_is_no_header(index, header, typo):
    line = 1 + bool(header)
    assert f"line {line}" in refusal(index, "count", f"{header}first,{typo}\nsecond,{R}\n")
    assert f"line {line}" in refusal(index, "amplicon", f"{header}first,{typo},{R}\nsecond,{F},{R}\n")


def test_a_name_may_start_as_a_comment_does(index):
    assert products(index, f"#2 mecA,{F},{R}\n# a remark\n") == [(*PRODUCT, "#2 mecA")]
    assert read(index, "count", f"a,{F}\n#2,{F}\n").stdout == b"a\t1\n#2\t1\n"
    for table in f"{F}\n# {PROBE}\n", f"a,{F}\n# was {PROBE}\n":
        assert b"line 2 of '-' is a comment" in read(index, "count", table).stderr


@pytest.mark.parametrize("name", ["gyrA", "vanA", "katG", "GYRA", "cat"])
@pytest.mark.parametrize("form", ["Name,Sequence\n{},{}\n", "{}\t{}\n", "{} {}\n"])
def test_a_name_in_iupac_codes_is_no_primer(index, name, form):
    assert f"'{name}' has no mate" in refusal(index, "amplicon", form.format(name, F))
    assert read(index, "count", form.format(name, F)).stdout == f"{name}\t1\n".encode()


def test_a_header_decides_what_a_column_is(index):
    for header in "Primer-R,Primer-F", "PrimerR,PrimerF", "rev_seq,fwd_seq", "Antisense,Sense":
        assert (
            rif_rows("amplicon", "-i", index, "-f", "-", stdin=f"{header}\n{R},{F}\n".encode())[0][5] == "+"
        )
    table = f"Name,Sequence,Reverse complement\nGATTACAGATTACA,{F},{R}\n"
    assert read(index, "count", table).stdout == b"GATTACAGATTACA\t1\n"


@pytest.mark.parametrize(
    "forward, probe, reverse",
    [
        ("X_F", "X_P", "X_R"),
        ("X-Fwd", "X-probe", "x-Rev"),
        ("X_LEFT", "X_PROBE", "X_RIGHT_alt2"),
        ("X_F1", "X_P1", "X_R2"),
        ("X forward primer", "X probe", "X reverse primer"),
    ],
)
def test_oligos_are_paired_by_name(index, forward, probe, reverse):
    oligos = {forward: F, probe: PROBE, reverse: R}
    for table in "".join(f"{name},{text}\n" for name, text in oligos.items()), fasta(oligos).decode():
        result = read(index, "amplicon", table)
        assert result.stdout == b"g\t100\t202\tX\t0\t+\n" and f"probe(s): '{probe}'".encode() in result.stderr


def test_a_scheme_pairs_each_alternative_with_each_mate(index, tmp_path):
    places = {"s_1_LEFT": 100, "s_2_LEFT": 900, "s_1_RIGHT": 400, "s_1_LEFT_alt0": 110, "s_1_RIGHT_1": 410}
    places["s_2_RIGHT"] = 1200
    rows = [("g", at, at + 20, name, 1, "+" if "LEFT" in name else "-") for name, at in places.items()]
    bed = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    assert "extract --bed" in refusal(index, "amplicon", bed) and "extract --bed" in refusal(
        index, "count", bed
    )
    primers = run_rif("extract", "-i", index, "--bed", "-", "--strand", "--bed-names", stdin=bed.encode())
    sequences = primers.stdout.decode().split()[1::2]
    for table in primers.stdout.decode(), "".join(f"{a}\t{b}\n" for a, b in zip(bed.splitlines(), sequences)):
        assert products(index, table) == [
            ("g", "100", "420", "s_1_LEFT/s_1_RIGHT"),
            ("g", "100", "430", "s_1_LEFT/s_1_RIGHT_1"),
            ("g", "110", "420", "s_1_LEFT_alt0/s_1_RIGHT"),
            ("g", "110", "430", "s_1_LEFT_alt0/s_1_RIGHT_1"),
            ("g", "900", "1220", "s_2"),
        ]
    assert "'Y_R' has no mate" in refusal(index, "amplicon", f"X_F,{F}\nX_R,{R}\nY_R,{R}\n")
    assert "'ompF' has no mate" in refusal(index, "amplicon", f"ompF,{F}\nompR,{R}\n")
    assert "limit" in refusal(index, "amplicon", f"X_F,{F}\nX_R,{R}\n" * 40)


def test_a_tail_does_not_anneal(index):
    table = f"X,TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG{F},GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG{R}\n"
    result = read(index, "amplicon", table)
    assert result.stdout == b"" and b"--anneal" in result.stderr
    assert products(index, table, "--anneal", 18) == [("g", "102", "198", "X")]


def seeded_table(rng, pairs):
    """A table in one of the accepted forms, its oligos by name, and the line of a row with a typo."""
    names = rng.sample(
        ["gyrA", "vanA", "katG", "cat", "#2", "N1", "probe", "Tm", "12", "GATA"], rng.randint(1, 8)
    )
    layout = rng.choice(["row", "named"]) if pairs else "single"
    separator = rng.choice("\t,; ")
    forms = [str, str, str.lower, "5'-{}-3'".format, *MODIFIED[:4]]
    forms += [lambda s: " ".join(re.findall(".{1,3}", s))] * (separator != " " or layout != "row")
    expected, rows = {}, []
    for name in names:
        at = rng.randrange(2500)
        left, right = GENOME[at : at + rng.randint(16, 30)], oracles.reverse_complement(
            GENOME[at + 180 : at + 200]
        )
        expected[name] = at
        typed = [rng.choice(forms)(text) for text in (left, right)]
        suffixes = rng.choice([("_F", "_R"), ("-Fwd", "-Rev"), ("_LEFT", "_RIGHT_alt1")])
        rows += {
            "single": [[name, typed[0]]],
            "row": [[name, *typed]],
            "named": [[name + suffix, text] for suffix, text in zip(suffixes, typed)],
        }[layout]
    broken = rng.choice(rows) if rng.random() < 0.3 else None
    if broken:
        broken[-1] = F[:8] + rng.choice("EQ7!") + F[9:]
    header = (
        ["Name", "Forward", "Reverse"] if layout == "row" else ["Name", rng.choice(["Sequence", "Oligo"])]
    )
    headed = rng.random() < 0.6
    rows = [header] * headed + rows
    if rng.random() < 0.5:
        for row in rows:
            row.append("Tm" if row is header else f"{rng.uniform(50, 70):.1f}")
    order = (
        rng.sample(range(len(rows[0])), len(rows[0])) if headed and separator != " " else range(len(rows[0]))
    )
    lines = [[row[column] for column in order] for row in rows]
    marked = lines[rows.index(broken)] if broken else None
    for _ in range(rng.randrange(3)):
        lines.insert(rng.randint(0, len(lines)), rng.choice([[], ["# as ordered"]]))
    if headed and rng.random() < 0.3:
        lines.insert(0, ["Order 17"])
    text = io.StringIO()
    if separator == " ":
        text.writelines("  ".join(line) + "\n" for line in lines)
    else:
        csv.writer(
            text, delimiter=separator, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        ).writerows(lines)
    return text.getvalue(), expected, broken and next(i for i, line in enumerate(lines, 1) if line is marked)


@pytest.mark.parametrize("verb", ["locate", "amplicon"])
def test_each_row_of_seeded_tables_is_answered_or_named(web, verb):
    refused = 0
    for seed in range(600):
        table, expected, typo = seeded_table(random.Random(seed), verb == "amplicon")
        if typo:
            refused += 1
            assert f"line {typo}:" in web.error(f"/api/g/{verb}", {"table": table})[2], (seed, table)
            continue
        rows = web.rows(f"/api/g/{verb}", {"table": table})
        found = [(row.get("name", row.get("query")), row["start"]) for row in rows]
        assert found == list(expected.items()), (seed, table)
    assert 100 < refused < 300


@pytest.mark.parametrize("seed", range(8))
def test_the_command_reads_a_table_as_http_does(index, web, seed):
    table, _, typo = seeded_table(random.Random(seed), True)
    printed = read(index, "amplicon", table, "--json", status=1 if typo else 0).stdout
    assert typo or printed == web.fetch("/api/g/amplicon", {"table": table}).body


def codons(text):
    return " ".join(re.findall(".{1,3}", text))


@pytest.mark.parametrize(
    "text",
    [
        f"Fwd {codons(F)}\nRev {codons(R)}",
        f"{codons(F)}\n{codons(R)}",
        f"{F[:14]}\n{F[14:]}\n{R[:19]}\n{R[19:]}",
        f"Forward: {F[:6]}\n{F[6:]}\nReverse: {R[:12]}-\n{R[12:]}",
        f"with the primers 5′-{F[:14]}\n{F[14:]}-3′ and 5′-{R}-3′.",
        f"N1-R {R}\nN1-F {F}",
        f"N1-F {F}\nN1-P {PROBE}\nN1-R {R}",
        f"{F}\n{R}\nFAM-{PROBE}-BHQ1",
        f"{F} {PROBE} {R}",
        f"{F}\n{R}\n{PROBE}",
        f"Name\tReverse\tProbe\tForward\nN1\t{R}\t{PROBE}\t{F}",
        f"Name,Sequence\nN1_R,{R}\nN1_F,{F}",
    ],
    ids=range(12),
)
def test_pasted_primers_are_read_as_they_were_meant(web, text):
    reply = web.fetch("/api/g/read", {"text": text})
    assert re.findall('"sequence":"(.*?)"', reply.body.decode()) == [F, R], reply.body
    assert ("probe" in reply.getheader("Rif-Notes", "")) == (PROBE in text)


def test_one_pasted_primer_in_codons(web):
    assert web.rows("/api/g/read", text="Fwd GAC CCC AAA ATC") == [
        {"name": "Fwd", "sequence": "GACCCCAAAATC"}
    ]

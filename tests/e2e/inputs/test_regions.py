"""Regions and BED files."""

import subprocess

import pytest

import oracles
from harness import RESAVINGS, build_notes, fasta, rif_error, rif_rows, run_rif, write_files

BED12 = b"c\t1\t10\tgene\t0\t-\t1\t10\t0\t2\t3,2,\t0,7,\n"


def letters(output):
    return [b"".join(record.split(b"\n")[1:]) for record in output.split(b">")[1:]]


def test_regions_are_read_as_samtools_reads_them(tmp_path):
    text = oracles.random_collection(1, 1, 3000)["doc0"]
    build_notes(write_files(tmp_path, {"c.fa": fasta({"c": text, "c:1-5": "TTTT"})}), "c.fa")
    regions = "{c}:1-5 {c:1-5} {c:1-5}:2-3 c:-5 c: c:1k-2k c:1.5k-2K c:2,900 c:2900- c:1e3-1.1e3".split()
    expected = subprocess.run(
        ["samtools", "faidx", "c.fa", *regions], cwd=tmp_path, capture_output=True, check=True
    )
    assert letters(run_rif("extract", "-i", "x.rif", *regions, cwd=tmp_path).stdout) == letters(
        expected.stdout
    )


@pytest.mark.parametrize("resave", [bytes, *RESAVINGS.values()], ids=["plain", *RESAVINGS])
@pytest.mark.parametrize(
    "bed",
    [
        b"c\t2\t9\n",
        b"c\t2e+00\t9.0\n",
        b"track name=x\nbrowser hide all\n#chrom\tstart\tend\nc 2 9\n",
        b'"chrom","start","end"\n"c","2","9"\n',
        b"chrom;start;end;\nc;2;9;\n;;;\n",
    ],
)
def test_forms_of_bed(c, bed, resave):
    assert run_rif("extract", *c, "--bed", "-", stdin=resave(bed)).stdout == b">c:3-9\nGATTACA\n"


def test_bed_numbers_as_r_writes_them(index_of):
    index = index_of({"c": "A" * 100_000 + "GT"})
    assert letters(run_rif("extract", *index, "--bed", "-", stdin=b"c\t1e+05\t100002\n").stdout) == [b"GT"]
    assert "line 1" in rif_error("extract", *index, "--bed", "-", stdin=b"c\t1.5\t4\n")


def test_bed12(c):
    whole = run_rif("extract", *c, "--bed", "-", stdin=BED12)
    assert letters(whole.stdout) == [b"TGATTACAG"] and b"--split" in whole.stderr
    assert letters(run_rif("extract", *c, "--bed", "-", "--split", stdin=BED12).stdout) == [b"TGAAG"]
    assert letters(run_rif("extract", *c, "--bed", "-", "--split", "--strand", stdin=BED12).stdout) == [
        b"CTTCA"
    ]
    assert "block" in rif_error("extract", *c, "--bed", "-", "--split", stdin=BED12.replace(b"0,7", b"0,8"))


def test_strand_warns_of_rows_that_have_none(c):
    assert (
        run_rif("extract", *c, "--bed", "-", "--strand", stdin=b"c\t2\t9\n" * 2).stderr.count(b"warning") == 1
    )
    assert run_rif("extract", *c, "--bed", "-", "--strand", stdin=b"c\t2\t9\t.\t0\t+\n").stderr == b""


@pytest.mark.parametrize(
    "name",
    [
        "#7",
        "track1",
        "track",
        "browser x",
        "a\\b",
        "a\tb",
        "a ",
        " a",
        "a\nb",
        '"q"',
        "a,1,2",
        "a:1-2",
        "{a}",
    ],
)
def test_extract_reads_whatever_locate_writes(tmp_path, name):
    write_files(tmp_path / "in", {name: b"one needle", "a": b"no"})
    build_notes(tmp_path, "in")
    index = ["-i", tmp_path / "x.rif"]
    assert len(rif_rows("locate", *index, "needle")) == 1
    hits = run_rif("locate", *index, "needle").stdout
    assert run_rif("extract", *index, "--bed", "-", stdin=hits).stdout == b"needle"

"""Queries and inputs that would otherwise get a quiet wrong answer."""

import json

import pytest

from harness import ROUTES, build_index, build_notes, reached_by, rif_error, rif_rows, run_rif, write_files

GENOMES = {"g": "TTATGCAGGTCAAGCTTCGATCCGTAACGGATTACCGG", "h": "GATTACA", "i": "CC"}
PROTEIN = "MKVLEEQWFPIHMKVLEEQWFPIHMKVLEEQWFPIH"
PATTERN_VERBS = ["count", "locate", "docs", "alleles", "prefix", "grep", "cover", "ms", "mems", "novel"]


@pytest.fixture(scope="module", params=ROUTES)
def target(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("warnings"), GENOMES) as flags:
        yield flags


@pytest.mark.parametrize("tolerance", ["-m 1", "-e 3 -b", "-m 500 --iupac", "-e 2 --exact-end 1"])
def test_an_empty_read_matches_nowhere(target, tolerance):
    def answer(*flags):
        result = run_rif(*flags, *target, *tolerance.split(), "-f", "-", stdin=b"@e\n\n+\n\n")
        assert result.stderr == b""
        return result.stdout.decode()

    assert answer("count") == "e\t0\n"
    assert answer("locate") == answer("alleles") == answer("docs") == ""
    assert answer("docs", "--all") == "e\tg\t0\ne\th\t0\ne\ti\t0\n"
    assert answer("locate", "--sam").splitlines()[5:] == ["e\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*"]


@pytest.mark.parametrize("verb", ["count", "locate", "docs", "alleles"])
def test_a_read_within_the_errors_gets_a_warning(target, verb):
    for flag in "-m", "-e":
        assert b"'AC' has no more letters than the 2" in run_rif(verb, *target, flag, 2, "ACG", "AC").stderr
    assert run_rif(verb, *target, "-m", 2, "ACG").stderr == b""


@pytest.mark.parametrize("verb", PATTERN_VERBS)
def test_the_wrong_molecule_gets_a_warning_from_every_verb(tmp_path, start_web, verb):
    dna, proteins = build_index(tmp_path / "d.rif", GENOMES), build_index(tmp_path / "p.rif", {"p": PROTEIN})
    for index, query, words in (
        (dna, PROTEIN, "looks like a protein"),
        (proteins, GENOMES["g"], "looks like nucleotides"),
        (dna, GENOMES["g"].replace("T", "U"), "U"),
    ):
        (warning,) = run_rif(verb, "-i", index, query, query).stderr.decode().splitlines()
        assert "warning" in warning and words in warning
    assert (
        run_rif(verb, "-i", dna, GENOMES["g"]).stderr == run_rif(verb, "-i", proteins, PROTEIN).stderr == b""
    )
    notes = start_web("--index", dna).fetch(f"/api/d/{verb}?pattern={PROTEIN}").getheader("Rif-Notes")
    assert "looks like a protein" in json.loads(notes)[0]


def test_aligned_fasta(tmp_path):
    write_files(tmp_path, {"a.fa": b">a\nGATT--ACA\n>b\n..gatt\n-aca\n>gaps\n--\n"})
    assert "'a' has '-'" in (notes := build_notes(tmp_path, "a.fa")) and "--ungap" in notes
    (tmp_path / "x.rif").rename(tmp_path / "gapped.rif")
    for source in "a.fa", "gapped.rif":
        assert "warning" not in build_notes(tmp_path, "--ungap", source)
        assert rif_rows("count", "-i", tmp_path / "x.rif", "GATTACA") == [("GATTACA", "2")]
    assert "only for FASTA" in rif_error(
        "build", "-o", "x.rif", "--ungap", "--format=lines", "a.fa", cwd=tmp_path
    )


@pytest.mark.parametrize(
    "name, content, remedy",
    [
        ("a.gff3", b"##gff-version 3\nc\t.\tgene\t1\t7\n##FASTA\n>c\nGATTACA\n", "##FASTA"),
        ("a.vcf", b"##fileformat=VCFv4.2\n#CHROM\tPOS\n", "bcftools consensus"),
        ("a.bcf", b"BCF\2\2\0\0", "bcftools consensus"),
        ("a.2bit", b"\x43\x27\x41\x1a\0\0\0\0\1\0\0\0", "twoBitToFa"),
        ("a.agc", b"\0\1\2\3", "agc getcol"),
    ],
    ids=range(5),
)
def test_sequences_in_a_form_that_is_not_read(tmp_path, name, content, remedy):
    notes = build_notes(write_files(tmp_path, {name: content}), name)
    assert "warning" in notes and remedy in notes


def test_grep_takes_no_paths(tmp_path):
    build_notes(write_files(tmp_path, {"t/src/cJSON.h": b"int parse;\n", "notes": b""}), "t")
    for path in "cJSON.h", "src/cJSON.h", "notes":
        warning = run_rif("grep", "-i", "x.rif", "parse", path, cwd=tmp_path).stderr.decode()
        assert f"'{path}' is taken as one more pattern" in warning and "--in" in warning
    assert run_rif("grep", "-i", "x.rif", "cJSON.h", "JSON.h", "*", cwd=tmp_path).stderr == b""

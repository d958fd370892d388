"""SAM as samtools, bcftools and bedtools take it."""

import random
import subprocess

import pytest

import oracles
from harness import ROUTES, build_index, fasta, reached_by, rif_rows, run_rif


def tool(*command, **options):
    result = subprocess.run(command, capture_output=True, **options)
    assert result.returncode == 0, result.stderr
    return result


def records(sam):
    return [line.split("\t") for line in sam.decode().splitlines() if line[0] != "@"]


def test_a_deletion_is_one_gap(tmp_path):
    index = build_index(tmp_path / "x.rif", {"g": "TTGCAGGCTCCTAGTGGCCCCACTGTAGG"})
    (row,) = records(run_rif("locate", "-i", index, "-e", 3, "--sam", "TTGCAGGCTCGTGGCCCCACTGTAGG").stdout)
    assert row[5] == "10M3D16M"


def test_bcftools_calls_the_planted_variants(tmp_path):
    rng = random.Random(6)
    genome = "".join(rng.choices("ACGT", k=10_000))
    planted, sample, done = [], "", 0
    for number, at in enumerate(range(300, 9700, 250)):
        length = 1 + number // 2 % 6
        inserted = genome[at] + "".join(rng.choices("ACGT", k=length))
        old, new = (genome[at : at + 1 + length], genome[at]) if number % 2 else (genome[at], inserted)
        planted.append(f"g\t{at + 1}\t.\t{old}\t{new}\t.\t.\t.\n")
        sample, done = sample + genome[done:at] + new, at + len(old)
    sample += genome[done:]
    reads = {f"r{at}": sample[at : at + 150] for at in range(0, len(sample) - 150, 3)}
    reads = {name: rng.choice([text, oracles.reverse_complement(text)]) for name, text in reads.items()}
    (tmp_path / "g.fa").write_bytes(fasta({"g": genome}))
    index = build_index(tmp_path / "x.rif", {"g": genome})
    quality = "I" * 149 + "5"
    fastq = "".join(f"@{name}\n{text}\n+\n{quality}\n" for name, text in reads.items()).encode()
    sam = run_rif("locate", "-i", index, "--sam", "-b", "-e", 6, "-f", "-", stdin=fastq).stdout
    assert all(row[10] == quality[:: -1 if row[1] == "16" else 1] for row in records(sam))

    def normalised(commands, text):
        script = f"{commands} bcftools norm -f g.fa | bcftools query -f '%POS %REF %ALT\\n'"
        return tool("bash", "-eo", "pipefail", "-c", script, input=text, cwd=tmp_path).stdout.splitlines()

    # The few reads that end within a deletion may give a substitution there, which --SnpGap is for.
    calling = (
        "bcftools mpileup -f g.fa - | bcftools call -mv | bcftools filter -s gap -g 1 | bcftools view -f PASS"
    )
    called = normalised(f"samtools sort | {calling} |", sam)
    head = "##fileformat=VCFv4.2\n##contig=<ID=g>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
    assert called == normalised("", (head + "".join(planted)).encode()) and len(called) == len(planted)


@pytest.mark.parametrize("route", ROUTES)
def test_mapq_nh_and_nm(tmp_path, route):
    genomes = {"a": "CCGATTACAGGTT", "b": "CCGATTACAGGAT", "c": "TTTGCNNACGRTTT"}
    (tmp_path / "g.fa").write_bytes(fasta(genomes))
    with reached_by(route, tmp_path, genomes) as target:

        def sam(*flags):
            return run_rif("locate", *target, "--sam", *flags)

        def marks(*flags):
            return [(row[1], row[4], row[12]) for row in records(sam("-m", 1, *flags).stdout)]

        tied, best, only = "GATTACAG", "TACAGGTT", "TTTGCNNA"
        assert marks(tied, best, only) == [
            ("0", "0", "NH:i:2"),
            ("256", "0", "NH:i:2"),
            ("0", "60", "NH:i:2"),
            ("256", "0", "NH:i:2"),
            ("0", "60", "NH:i:1"),
        ]
        assert marks("--limit", 1, tied, best) == [("0", "0", "NH:i:2"), ("0", "60", "NH:i:2")]
        assert sam("-m", 1, "--limit", 1, tied, best).stderr.count(b"to 1 of 2 hits") == 2
        odd = ["TGCNNACGRT", "AYCGTNNGCA", "GAYTACAGG", "TGCNNCGRTT"]
        for flags in [], ["-m", 2], ["-e", 2], ["-e", 1, "--iupac"]:
            printed = sam("-b", *flags, *odd).stdout
            redone = tool("samtools", "calmd", "-", tmp_path / "g.fa", input=printed)
            assert b"different NM" not in redone.stderr and b"NM:i:2" in printed


@pytest.mark.parametrize(
    "headers, first_words",
    [
        (["A/PR/8/1934(H1N1) segment 4", "b\\c,100%\tplasmid"], True),
        (["virus segment 4", "virus segment 6"], False),
        (["* star", "bell\x07"], False),
    ],
)
def test_sam_bed_and_fasta_go_together(tmp_path, start_web, headers, first_words):
    index = build_index(tmp_path / "x.rif", dict.fromkeys(headers, "CCGATTACAGG"), "--names", "header")
    sam = run_rif("locate", "-i", index, "--sam", "GATTACA")
    assert (b"--sam-names" not in sam.stderr) == first_words
    (tmp_path / "hits.sam").write_bytes(sam.stdout)
    (tmp_path / "hits.bed").write_bytes(run_rif("locate", "-i", index, "--sam-names", "GATTACA").stdout)
    run_rif("decompress", index, "-o", tmp_path / "g.fa", *["--sam-names"] * (not first_words))
    tool("samtools", "faidx", "g.fa", cwd=tmp_path)
    assert tool("samtools", "calmd", "hits.sam", "g.fa", cwd=tmp_path).stdout.count(b"MD:Z:7") == 2
    assert tool("samtools", "view", "-c", "-L", "hits.bed", "hits.sam", cwd=tmp_path).stdout == b"2\n"
    found = tool("bedtools", "getfasta", "-fi", "g.fa", "-bed", "hits.bed", cwd=tmp_path).stdout
    assert found.count(b"\nGATTACA\n") == 2
    assert start_web("--index", index).fetch("/fasta/x.fa.fai").body == (tmp_path / "g.fa.fai").read_bytes()
    products = rif_rows("amplicon", "-i", index, "--sam-names", "CCGAT", "CCTGT")
    assert {row[0] for row in products} == {row[2] for row in records(sam.stdout)}

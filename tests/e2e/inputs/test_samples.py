"""Which documents are one sample, when inputs come apart, in archives, or from NCBI."""

import os
import re
import subprocess
import zipfile

import pytest

from harness import build_notes, document_names, rif_error, rif_rows, run_rif, write_files

QUALIFIED = ["--names", "qualified"]
ASSEMBLIES = {"s1/contigs.fa": b">n1 one\nGATTACA\n>n2\nCC\n", "s2/contigs.fa": b">n3\nGATTACAT\n"}
JOINT = ["s1#n1", "s1#n2", "s2#n3"]


def build(folder, output, *args):
    return run_rif("build", "-q", "-o", output, *args, cwd=folder)


@pytest.mark.parametrize("rule", ["qualified", "word", "header"])
def test_indexes_built_apart_merge_as_a_joint_build(tmp_path, rule):
    write_files(tmp_path, ASSEMBLIES)
    for output, path in zip("ab", ASSEMBLIES):
        build(tmp_path, f"{output}.rif", "--names", rule, path)
    build(tmp_path, "joint.rif", *QUALIFIED, *ASSEMBLIES)
    assert "warning" not in build_notes(tmp_path, *QUALIFIED * (rule != "qualified"), "a.rif", "b.rif")
    assert (tmp_path / "x.rif").read_bytes() == (tmp_path / "joint.rif").read_bytes()
    build_notes(tmp_path, "--names", "word", "joint.rif")
    assert document_names(tmp_path / "x.rif") == ["n1", "n2", "n3"]


@pytest.mark.parametrize("rule", ["qualified", "word"])
@pytest.mark.parametrize("indexes", [["s1/i.rif", "s2/i.rif"], ["s1.rif", "s2.rif"]])
def test_equal_paths_are_told_apart_by_their_indexes(tmp_path, rule, indexes):
    write_files(tmp_path, ASSEMBLIES)
    for folder, index in zip(["s1", "s2"], indexes):
        build(tmp_path / folder, tmp_path / index, "--names", rule, "contigs.fa")
    build_notes(tmp_path, *QUALIFIED, *indexes)
    assert document_names(tmp_path / "x.rif") == JOINT


def test_parts_and_appends_fuse_no_samples(tmp_path, start_daemon):
    write_files(tmp_path, ASSEMBLIES)
    for output, path in zip("ab", ASSEMBLIES):
        build(tmp_path, f"{output}.rif", *QUALIFIED, path)
    gateway = start_daemon(
        *(f"--part={start_daemon(tmp_path / name).address}" for name in ("a.rif", "b.rif"))
    )
    for target in ["-i", "a.rif", "-i", "b.rif"], ["-s", gateway.address]:
        message = rif_error("docs", "--by", "sample", *target, "GATTACA", cwd=tmp_path)
        assert re.search("both have a sample 'contigs'.*merge", message)
    run_rif("append", "a.rif", "b.rif", cwd=tmp_path)
    assert document_names(tmp_path / "a.rif") == ["contigs#n1", "contigs#n2", "s2#n3"]
    build(tmp_path / "s1", "../c.rif", *QUALIFIED, "contigs.fa")
    assert "both be the sample" in rif_error("append", "../c.rif", "contigs.fa", cwd=tmp_path / "s2")


def test_the_pieces_of_one_file_stay_one_sample(tmp_path):
    write_files(tmp_path, {"ann.fa": ASSEMBLIES["s1/contigs.fa"]})
    for record in "n1", "n2":
        build(tmp_path, f"{record}.rif", *QUALIFIED, "--include", f"*{record}", "ann.fa")
    build_notes(tmp_path, "n1.rif", "n2.rif")
    for target in ["-i", "x.rif"], ["-i", "n1.rif", "-i", "n2.rif"]:
        assert rif_rows("docs", "--by", "sample", *target, "C", cwd=tmp_path) == [("C", "ann", "3")]


def test_a_folder_that_names_two_files_gets_a_warning(tmp_path):
    write_files(tmp_path, {f"{run}/{name}.fa": b">%s\nA\n" % name.encode() for run in "ab" for name in "xy"})
    assert "another file's sample also gets 'a/y.fa'" in build_notes(tmp_path, *QUALIFIED, "a", "b")


@pytest.mark.parametrize("rule", ["qualified", "word"])
def test_trees_built_apart(tmp_path, rule):
    write_files(tmp_path, {"old/src/a.c": b"int a;\n", "new/src/b.c": b"int b;\n"})
    for tree in "old", "new":
        build(tmp_path, f"{tree}.rif", "--names", rule, f"{tree}/src")
    build_notes(tmp_path, *QUALIFIED, "old.rif", "new.rif")
    assert document_names(tmp_path / "x.rif") == ["old/src/a.c", "new/src/b.c"]


@pytest.mark.parametrize(
    "name, content", [("a.fa", b">a\nGATTACA\n"), ("a.c", b"int a;\n" * 20_000)], ids="fc"
)
def test_hard_links_in_a_tar_are_read_as_the_folder(tmp_path, name, content):
    write_files(tmp_path, {f"t/v1/{name}": content, f"t/v1/z{name}": content[:-3]})
    subprocess.run("cp -al t/v1 t/v2 && tar --sort=name -czf t.tgz t", shell=True, cwd=tmp_path, check=True)
    build(tmp_path, "folder.rif", *QUALIFIED, "t")
    assert "skipped" not in build_notes(tmp_path, *QUALIFIED, "t.tgz")
    names = document_names(tmp_path / "x.rif")
    assert names == document_names(tmp_path / "folder.rif") and len(names) == 4
    texts = [run_rif("extract", "-i", tmp_path / index, *names).stdout for index in ("x.rif", "folder.rif")]
    assert texts[0] == texts[1]
    piped = (tmp_path / "t.tgz").read_bytes()
    assert "--hard-dereference" in rif_error("build", "-o", tmp_path / "y.rif", "-", stdin=piped)
    missing = {"TMPDIR": str(tmp_path / "none")}
    assert "hard-linked" in rif_error("build", "-o", "y.rif", "t.tgz", cwd=tmp_path, env=missing)
    assert "y.rif" not in os.listdir(tmp_path)


@pytest.mark.parametrize("flags", [[], ["--format", "fasta"]], ids=["auto", "fasta"])
def test_an_ncbi_download_gives_its_genomes(tmp_path, flags):
    files = {"README.md": b"NCBI Datasets\n", "ncbi_dataset/data/dataset_catalog.json": b"{}"}
    genomes = {
        "GCF_000000001.1": ["GCF_000000001.1_A_genomic.fna"],
        "GCA_000000002.2": ["chrI.fna", "chrII.fna"],
    }
    for accession, names in genomes.items():
        own = {name: b">%s\nCCGATTACAGG\n" % name.encode() for name in names}
        own["cds_from_genomic.fna"] = own["rna.fna"] = b">gene\nGATTACA\n"
        own |= {
            "protein.faa": b">p\nMKLEEQF\n",
            "genomic.gbff": b"LOCUS  X\n",
            "genomic.gff": b"##gff-version 3",
        }
        files |= {f"ncbi_dataset/data/{accession}/{name}": content for name, content in own.items()}
    with zipfile.ZipFile(tmp_path / "ncbi.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    for source in "ncbi.zip", write_files(tmp_path / "unpacked", files):
        assert re.search(
            "skipped .*cds_from_genomic.*NCBI", build_notes(tmp_path, *QUALIFIED, *flags, source)
        )
        rows = rif_rows("docs", "-i", tmp_path / "x.rif", "-b", "--by", "sample", "GATTACA")
        assert [row[1:] for row in rows] == [("GCA_000000002.2", "2"), ("GCF_000000001.1_A_genomic", "1")]
    named = sorted((tmp_path / "unpacked").glob("*/*/GCF*/*.fna"))
    assert "count twice" in build_notes(tmp_path, *named)
    build_notes(tmp_path, *sorted((tmp_path / "unpacked").glob("*/*/GCF*/*.faa")))
    assert document_names(tmp_path / "x.rif") == ["p"]


def test_a_name_that_starts_with_the_mark_is_its_own_sample(index_of):
    index = index_of({"#hash": "GATTACA", "#tag": "GATTACA", "s#1": "GATTACA"})
    assert [row[1] for row in rif_rows("docs", *index, "--by", "sample", "GAT")] == ["#hash", "#tag", "s"]
    assert b"#hash:1:" in run_rif("grep", *index, "--collapse", "GAT").stdout

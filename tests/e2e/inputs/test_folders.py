"""Folders and files to index that are not quite what they should be."""

import os
import re
import subprocess

import pytest

from harness import (
    RIF,
    ROOT,
    build_notes,
    document_names,
    read_files,
    rif_error,
    rif_rows,
    run_rif,
    write_files,
)

A = b">a\nGATTACA\n"
GENBANK = b"LOCUS       X    7 bp    DNA     linear\nDEFINITION  X.\nORIGIN\n        1 gattaca\n//\n"


def test_companions_of_genomes_are_skipped_with_one_note(tmp_path):
    names = "g.fa.fai g.fa.gz.gzi g.dict g.fa.bwt g.fa.amb g.1.bt2 g.mmi md5sum.txt SHA256SUMS README.md"
    others = {f"in/{name}": b"\0\5\26 a\t7\t3\n" for name in [*names.split(), ".DS_Store", "._g.fa"]}
    notes = build_notes(write_files(tmp_path, {"in/g.fa": A, **others}), "in")
    assert notes.count("skipped") == 1 and "7 more" in notes
    assert document_names(tmp_path / "x.rif") == ["a"]


@pytest.mark.parametrize(
    "content, looks",
    [
        (GENBANK, "GenBank"),
        (b"H\tVN:Z:1.0\nS\t1\tGATTACA\nS\t2\tTT\nL\t1\t+\t2\t+\t0M\n", "GFA"),
        (b"My sequences\n>a\nGATTACAGATTACAGATTACA\nACA\n", "FASTA"),
    ],
)
def test_other_sequence_formats_get_a_warning(tmp_path, content, looks):
    notes = build_notes(write_files(tmp_path, {"x.txt": content}), "x.txt")
    assert re.search(f"warning: .*x.txt.*{looks}.*--format files", notes)
    assert build_notes(tmp_path, "--format", "files", "x.txt") == ""


def test_quotations_are_not_fasta(tmp_path):
    files = {"a.md": b"> Note\nread this first\n", "b.md": b"> Hint\nthen this\n"}
    write_files(tmp_path / "in", files)
    build_notes(tmp_path, "in")
    assert run_rif("extract", "-i", tmp_path / "x.rif", "a.md").stdout == files["a.md"]
    write_files(tmp_path, {"mail": b"> You wrote\nand here is what we think of it\n"})
    assert "looks like prose" in build_notes(tmp_path, "mail")


def test_an_empty_file_is_named_and_listed(tmp_path):
    notes = build_notes(write_files(tmp_path, {"a.fa": A, "failed.fa": b""}), "a.fa", "failed.fa")
    assert re.search("warning: .*failed.fa", notes)
    assert rif_rows("docs", "-i", tmp_path / "x.rif", "--all", "--by", "source", "GAT") == [
        ("GAT", "a.fa", "1"),
        ("GAT", "failed.fa", "0"),
    ]


def test_one_odd_letter_is_named_by_the_build_and_by_the_refusal(tmp_path):
    write_files(tmp_path, {"a.fa": A * 9 + b">odd\nGATZACA\n", "b.fa": b">b\nTT\n"})
    assert re.search("'odd'.*'Z'", build_notes(tmp_path, "a.fa"))
    run_rif("append", "x.rif", "b.fa", cwd=tmp_path)
    for command in (["count", "-b", "GAT"], ["extract", "-r", "a"]):
        assert re.search("'odd'.*'Z'", rif_error(*command, "-i", tmp_path / "x.rif"))


def test_a_bad_quality_is_named(tmp_path):
    assert "\\x01" in rif_error("build", "-o", tmp_path / "x.rif", "-", stdin=b"@r\nGATT\n+\nI\1II\n")


def test_links_get_a_note_and_no_file_is_read_twice(tmp_path):
    write_files(tmp_path, {"in/real/a.fa": A, "elsewhere/b.fa": b">b\nTT\n"})
    (tmp_path / "in/again").symlink_to("real")
    (tmp_path / "in/alias.fa").symlink_to("real/a.fa")
    (tmp_path / "in/out").symlink_to("../elsewhere")
    notes = build_notes(tmp_path, "in")
    assert all(name in notes for name in ("in/again", "in/alias.fa", "in/out"))
    assert sorted(document_names(tmp_path / "x.rif")) == ["a", "b"]
    build_notes(tmp_path, "--no-follow", "in")
    assert document_names(tmp_path / "x.rif") == ["a"]


def test_the_recipe_for_a_git_work_tree(tmp_path):
    tracked = {
        "café.c": b"int x;\r\n",
        "src/new\nline": b"\xff",
        "broken.gz": b"\x1f\x8b\x08\0no",
        "-": b"dash",
    }
    tree = write_files(tmp_path / "tree", tracked)
    (tree / "dangling").symlink_to("nowhere")
    (tree / "folder").symlink_to("src")
    subprocess.run("git init -q . && git add . && echo x > untracked", shell=True, cwd=tree, check=True)
    recipe = re.search(r"^git ls-files .*", (ROOT / "docs" / "inputs.md").read_text(), re.MULTILINE)[0]
    path = f"{RIF.parent}:{os.environ['PATH']}"
    subprocess.run(recipe, shell=True, cwd=tree, check=True, env={**os.environ, "PATH": path})
    run_rif("decompress", "tree.rif", "-o", "out", cwd=tmp_path)
    assert read_files(tmp_path / "out") == tracked


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_append_keeps_the_owner_or_warns(tmp_path):
    build_notes(write_files(tmp_path, {"a.fa": A, "b.fa": b">b\nTT\n"}), "a.fa")
    index = tmp_path / "x.rif"
    os.chown(index, 1234, 5678)
    index.chmod(0o640)
    run_rif("append", "x.rif", "b.fa", cwd=tmp_path)
    assert (index.stat().st_uid, index.stat().st_gid, index.stat().st_mode & 0o777) == (1234, 5678, 0o640)
    unable = ["setpriv", "--bounding-set", "-chown", RIF, "append", "x.rif", "b.fa"]
    assert b"owner" in subprocess.run(unable, cwd=tmp_path, capture_output=True, check=True).stderr

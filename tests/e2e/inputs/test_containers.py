"""Archives and compressed files: read whole, or refused."""

import bz2
import gzip
import io
import lzma
import os
import random
import struct
import subprocess
import tarfile
import zipfile
import zlib

import pytest

import oracles
from harness import (
    build_notes,
    document_names,
    fasta,
    read_files,
    rif_error,
    rif_rows,
    run_rif,
    write_files,
)

GENOMES = {
    "g/a.fa": b">a\nGATT\nACA\n",
    "g/b.fa.gz": gzip.compress(b">b\nTTGATTACA\n"),
    "g/README": b"Two.\n",
}


def tar(files, form=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def zip_of(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def zstd(content, *flags):
    return subprocess.run(["zstd", *flags], input=content, capture_output=True, check=True).stdout


def gzip_member(content, extra):
    packer = zlib.compressobj(wbits=-15)
    body = packer.compress(content) + packer.flush()
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff" + struct.pack("<H", len(extra)) + extra
    return header + body + struct.pack("<II", zlib.crc32(content), len(content))


def bgzf_block(content):
    size = len(gzip_member(content, bytes(6)))
    return gzip_member(content, b"BC\x02\0" + struct.pack("<H", size - 1))


PACKINGS = {
    "tar": tar,
    "gnu.tar": lambda files: tar(files, tarfile.GNU_FORMAT),
    "tar.gz": lambda files: gzip.compress(tar(files)),
    "tar.xz": lambda files: lzma.compress(tar(files)),
    "tar.zst": lambda files: zstd(tar(files)),
    "zip": zip_of,
    "stored.zip": lambda files: zip_of(files, zipfile.ZIP_STORED),
}


@pytest.mark.parametrize("suffix", PACKINGS)
def test_an_archive_is_read_as_its_folder(tmp_path, suffix):
    packed = PACKINGS[suffix](GENOMES)
    write_files(tmp_path, {f"g.{suffix}": packed})
    for source in (f"g.{suffix}", "-"):
        run_rif("build", "-o", "x.rif", source, stdin=packed, cwd=tmp_path)
        assert rif_rows("docs", "-i", tmp_path / "x.rif", "GATTACA") == [("GATTACA", d, "1") for d in "ab"]
    assert read_files(tmp_path).keys() == {f"g.{suffix}", "x.rif"}


def test_format_files_takes_an_archive_whole(tmp_path):
    build_notes(write_files(tmp_path, {"g.tar": tar(GENOMES)}), "--format", "files", "g.tar")
    assert run_rif("extract", "-i", tmp_path / "x.rif", "g.tar").stdout == tar(GENOMES)


@pytest.mark.parametrize("seed", range(14))
def test_random_trees_come_back_from_archives(tmp_path, seed):
    rng = random.Random(seed)
    parts = ["a", "b c", "café", "d" * 120, "-x", "tab\t"]
    files = {
        "/".join(rng.choices(parts, k=rng.randint(0, 3)) + [f"{i}.bin"]): b"\1" + rng.randbytes(size)
        for i, size in enumerate(rng.choices([0, 510, 511, 512, 70_000], k=rng.randint(2, 12)))
    }
    files["inner.tar"] = tar(GENOMES)
    build_notes(write_files(tmp_path, {"t": list(PACKINGS.values())[seed % len(PACKINGS)](files)}), "t")
    run_rif("decompress", "x.rif", "-o", "out", cwd=tmp_path)
    assert read_files(tmp_path / "out") == files


@pytest.mark.parametrize("suffix", ["tar", "tar.gz", "zip", "stored.zip"])
def test_an_archive_cut_short_is_refused(tmp_path, suffix):
    files = {f"{name}.fa": fasta({name: text}) for name, text in oracles.random_collection(3, 4, 900).items()}
    packed = PACKINGS[suffix](files)
    # A tar member takes 1,536 bytes here, so the first cuts fall between members.
    cuts = [1536, 3072, 6144, 1700, 2200] if suffix == "tar" else range(300, len(packed) - 30, 131)
    for cut in cuts:
        write_files(tmp_path, {f"g.{suffix}": packed[:cut]})
        assert f"g.{suffix}" in rif_error("build", "-o", "x.rif", f"g.{suffix}", cwd=tmp_path), cut
        assert not (tmp_path / "x.rif").exists()


def test_encrypted_and_sparse_members_are_refused(tmp_path):
    locked = bytearray(zip_of({"a.fa": b">a\nGATTACA\n" * 9}))
    locked[6] = locked[locked.index(b"PK\1\2") + 8] = 1
    write_files(tmp_path, {"encrypted": locked, "holes": b"x"})
    os.truncate(tmp_path / "holes", 1 << 30)
    subprocess.run(["tar", "--sparse", "-cf", "sparse", "holes"], cwd=tmp_path, check=True)
    for cause in ("encrypted", "sparse"):
        (tmp_path / cause).rename(tmp_path / "packed")
        assert cause in rif_error("build", "-o", "x.rif", "packed", cwd=tmp_path)


def test_a_long_archive_from_a_pipe(tmp_path):
    packed = tar({f"{i}.fa": b">r%d\n" % i + b"GATTACA\n" * 500_000 for i in range(6)})
    run_rif("build", "-o", "x.rif", "-", stdin=packed, cwd=tmp_path)
    assert rif_rows("count", "-i", tmp_path / "x.rif", "GATTACA") == [("GATTACA", "3000000")]


def test_member_names_stay_text(tmp_path):
    folder = write_files(tmp_path / "in", {"t.tar": tar({"../up.txt": b"one\n", "\x1b[2J": b"two\n"})})
    assert "\x1b" not in build_notes(folder, "t.tar")
    assert "\\x1b[2J" in document_names(folder / "x.rif")
    run_rif("decompress", "x.rif", "-o", "out", cwd=folder, status=None)
    assert {name for name in read_files(tmp_path) if not name.startswith("in/out/")} == {
        "in/t.tar",
        "in/x.rif",
    }


def test_bgzf_needs_its_end_block(tmp_path):
    blocks = bgzf_block(b">a\nGATT") + bgzf_block(b"ACA\n")
    whole = blocks + bgzf_block(b"")
    write_files(tmp_path, {"cut.fa.gz": blocks, "joined.fa.gz": whole + blocks, "whole.fa.gz": whole * 2})
    for name in ("cut.fa.gz", "joined.fa.gz"):
        assert "truncated" in rif_error("build", "-o", "x.rif", name, cwd=tmp_path)
    build_notes(tmp_path, "whole.fa.gz")
    assert rif_rows("count", "-i", tmp_path / "x.rif", "GATTACA") == [("GATTACA", "2")]


def test_gzip_members_with_long_extra_fields(index_of):
    extra = b"XX" + struct.pack("<H", 30_000) + bytes(30_000)
    index = index_of(gzip_member(b">a\nGATTACA\n", extra) * 20)
    assert rif_rows("count", *index, "GATTACA") == [("GATTACA", "20")]


def test_an_endless_gzip_header_is_refused(tmp_path):
    endless = b"\x1f\x8b\x08\x08\0\0\0\0\0\xff" + b"n" * 3_000_000
    assert "limit" in rif_error("build", "-o", tmp_path / "x.rif", "-", stdin=endless)


@pytest.mark.parametrize("frame", range(16))
def test_zstd_may_start_with_a_skippable_frame(index_of, frame):
    content = struct.pack("<II", 0x184D2A50 + frame, 3) + b"abc" + zstd(b">a\nGATT\nACA\n")
    assert rif_rows("count", *index_of(content), "GATTACA") == [("GATTACA", "1")]


@pytest.mark.parametrize(
    "suffix, unpack",
    [
        ("gz", gzip.decompress),
        ("xz", lzma.decompress),
        ("bz2", bz2.decompress),
        ("zst", lambda b: zstd(b, "-d")),
    ],
)
def test_decompress_packs_as_the_suffix_says(index_of, tmp_path, suffix, unpack):
    content = fasta(oracles.random_collection(4, 3, 100_000))
    run_rif("decompress", index_of(content)[1], "--width", 0, "-o", tmp_path / f"x.fa.{suffix}")
    assert unpack((tmp_path / f"x.fa.{suffix}").read_bytes()) == content
    if suffix == "gz":
        subprocess.run(["samtools", "faidx", tmp_path / "x.fa.gz"], check=True)

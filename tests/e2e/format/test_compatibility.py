"""Files of released formats keep opening, and docs/format.md is enough to read them."""

import json
import shutil
import struct

import pytest

import oracles
from format_reader import TextIndex
from harness import ROOT, build_index, document_names, rif_rows, run_rif

V1, V2 = (ROOT / "tests" / "compatibility" / version for version in ("v1", "v2"))
ANSWERS = {
    folder / name: answers
    for folder in (V1, V2)
    for name, answers in json.loads((folder / "answers.json").read_text()).items()
}
WITH_TEXT = [path for path, answers in ANSWERS.items() if "list --documents" in answers]


def label(path):
    return f"{path.parent.name}/{path.name}"


def expect_answers(path, *target, but=None):
    for command, expected in ANSWERS[path].items():
        if but is None or but not in command:
            assert run_rif(*command.split(), *target).stdout.decode("latin-1") == expected, command


def test_every_committed_file_has_answers():
    assert set(V1.parent.glob("*/*.rif")) == ANSWERS.keys()


@pytest.mark.parametrize("path", ANSWERS, ids=label)
def test_committed_files_give_their_answers(path, start_daemon):
    run_rif("verify", path)
    assert path.read_bytes()[8] == int(path.parent.name[1])
    expect_answers(path, "--index", path)
    expect_answers(path, "--server", start_daemon(path).address)


@pytest.mark.parametrize("folder", [V1, V2], ids=["v1", "v2"])
def test_committed_files_can_be_appended_to(folder, tmp_path):
    index = shutil.copy(folder / "sequences.rif", tmp_path)
    run_rif("append", index, V1 / "inputs" / "more.fa")
    expect_answers(folder / "appended.rif", "--index", index, but="source")
    index = shutil.copy(folder / "count-only.rif", tmp_path)
    run_rif("append", index, V1 / "inputs" / "more.fa")
    command = "count -b A GATTACA NNN CCCCCC"
    assert run_rif(*command.split(), "-i", index).stdout.decode() == ANSWERS[folder / "appended.rif"][command]


def test_a_committed_file_keeps_its_case_and_its_naming_rule(tmp_path):
    assert (
        run_rif("decompress", "--original", V2 / "originals.rif").stdout
        == (V2 / "inputs" / "first.fa").read_bytes()
    )
    index = shutil.copy(V2 / "originals.rif", tmp_path)
    run_rif("append", index, V2 / "inputs" / "proteins.fa")
    assert document_names(index) == ["first#c1", "first#c2", "proteins#p1", "proteins#p2"]


@pytest.mark.parametrize("name", ["appended.rif", "lines.rif", "files.rif"])
def test_version_1_files_can_be_converted(name, tmp_path):
    run_rif("build", "-o", tmp_path / name, V1 / name)
    assert dict(rif_rows("info", tmp_path / name))["format_version"] == "2"
    expect_answers(V1 / name, "--index", tmp_path / name)


@pytest.mark.parametrize("path", WITH_TEXT, ids=label)
def test_the_independent_reader_counts_in_committed_files(path):
    index = TextIndex(path.read_bytes())
    for pattern, count in rif_rows("count", "--index", path, "A", "gattaca", "the", "e", "TTT"):
        assert len(index.ranks(pattern.encode())) == int(count)
    if "phi.rows" in index.sections:
        assert sorted(index.positions) == list(range(index.lf.size))


@pytest.mark.parametrize("distance", [1, 3, 20])
def test_the_independent_reader_agrees_with_the_oracle(tmp_path, distance):
    collection = oracles.random_collection(31)
    index = TextIndex(build_index(tmp_path / "x.rif", collection, "--sample-distance", distance).read_bytes())
    assert [index.document(number).decode() for number in range(8)] == list(collection.values())
    for pattern in oracles.random_patterns(32, collection):
        assert [(f"doc{number}", offset, "+") for number, offset in index.locate(pattern.encode())] == (
            oracles.locate(collection, pattern)
        )
    for rank in range(0, index.lf.size - 1, 3):
        if index.lf.symbol(rank) != index.lf.symbol(rank + 1):
            assert index.sample("samples.last", rank) == index.positions[rank]


def test_the_independent_reader_takes_strides(tmp_path):
    collection = oracles.random_collection(33)
    data = build_index(tmp_path / "x.rif", collection, "--with", "strides").read_bytes()
    index = TextIndex(data)
    letters, k = index.sections["strides.lengths"]
    length = k + 2 * letters
    pieces = [text[at : at + length] for text in collection.values() for at in range(0, len(text), 23)]
    patterns = [piece for piece in pieces if len(piece) == length and set(piece) <= set("ACGT")]
    assert letters == 16 and len(patterns) > 5
    for pattern in patterns + [patterns[0][::-1]]:
        ranks = index.ranks_by_strides(pattern.encode())
        assert ranks == index.ranks(pattern.encode())
        assert len(ranks) == len(oracles.locate(collection, pattern))


def test_an_earlier_release_may_skip_the_strides(tmp_path):
    data = build_index(tmp_path / "x.rif", {"a": "GATTACA" * 9}, "--with", "strides").read_bytes()
    offset, count = struct.unpack_from("<QQ", data, 24)
    entries = struct.iter_unpack("<32sQQIIQ", data[offset : offset + 64 * count])
    flags = [entry[4] for entry in entries if entry[0].startswith(b"strides.")]
    assert data[8] == 2 and flags == [0] * 8

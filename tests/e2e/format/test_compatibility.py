"""Files of released formats keep opening, and docs/format.md is enough to read them."""

import json
import shutil

import pytest

import oracles
from format_reader import TextIndex
from harness import ROOT, build_index, rif_rows, run_rif

V1 = ROOT / "tests" / "compatibility" / "v1"
ANSWERS = json.loads((V1 / "answers.json").read_text())


def test_every_committed_file_has_answers():
    assert {path.name for path in V1.glob("*.rif")} == ANSWERS.keys()


@pytest.mark.parametrize("name", ANSWERS)
def test_version_1_files_give_their_answers(name, start_daemon):
    run_rif("verify", V1 / name)
    for target in (["--index", V1 / name], ["--server", start_daemon(V1 / name).address]):
        for command, expected in ANSWERS[name].items():
            assert run_rif(*command.split(), *target).stdout.decode("latin-1") == expected, command


def test_a_version_1_file_can_be_appended_to(tmp_path):
    index = shutil.copy(V1 / "sequences.rif", tmp_path)
    run_rif("append", index, V1 / "inputs" / "more.fa")
    for command, expected in ANSWERS["appended.rif"].items():
        if "source" not in command:
            assert run_rif(*command.split(), "--index", index).stdout.decode() == expected, command


@pytest.mark.parametrize("name", ["sequences.rif", "lines.rif", "files.rif", "shard.rif", "count-only.rif"])
def test_the_independent_reader_counts_in_version_1_files(name):
    index = TextIndex((V1 / name).read_bytes())
    for pattern, count in rif_rows("count", "--index", V1 / name, "A", "gattaca", "the", "e", "TTT"):
        assert len(index.ranks(pattern.encode())) == int(count)


def test_the_independent_reader_agrees_with_the_oracle(tmp_path):
    collection = oracles.random_collection(31)
    index = TextIndex(build_index(tmp_path / "x.rif", collection).read_bytes())
    assert [index.document(number).decode() for number in range(8)] == list(collection.values())
    for pattern in oracles.random_patterns(32, collection):
        assert [(f"doc{number}", offset, "+") for number, offset in index.locate(pattern.encode())] == (
            oracles.locate(collection, pattern)
        )

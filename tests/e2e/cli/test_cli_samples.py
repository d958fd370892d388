"""Queries by sample and within some documents, from a file, a daemon and a gateway."""

import collections
import fnmatch

import pytest

import oracles
from harness import ROUTES, build_index, reached_by, rif_error, rif_rows, run_rif

SAMPLES = ["s2#", "s1#", "s10#1#", "s1#", "lone"]
COLLECTION = {
    f"{SAMPLES[i % 5]}c{i}": text for i, text in enumerate(oracles.random_collection(41, 14, 400).values())
}
PATTERNS = oracles.random_patterns(42, COLLECTION, 30, 50)
GLOBS = [[], ["s1#*"], ["s1*", "*c1?"], ["*#c[0-5]"], ["lonec4"], ["none"]]


@pytest.fixture(scope="module", params=ROUTES)
def target(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("samples"), COLLECTION) as flags:
        yield flags


@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("globs", GLOBS, ids=" ".join)
def test_against_the_oracle(target, globs, both):
    chosen = {
        name: text
        for name, text in COLLECTION.items()
        if any(fnmatch.fnmatchcase(name, glob) for glob in globs or "*")
    }
    within = [*target, *(f"--in={glob}" for glob in globs)]
    flags = [*within, *["-b"] * both, *PATTERNS]
    hits = [(pattern, oracles.locate(chosen, pattern, both)) for pattern in PATTERNS]
    assert [row[0] for row in rif_rows("list", "--documents", *within)] == list(chosen)
    assert rif_rows("count", *flags) == [(pattern, str(len(found))) for pattern, found in hits]
    located = [(d, str(at), str(at + len(p)), p, "0", strand) for p, found in hits for d, at, strand in found]
    assert rif_rows("locate", "--sort", *flags) == located
    limited = rif_rows("locate", "--limit", 2, *flags)
    assert set(limited) <= set(located) and len(limited) == sum(min(2, len(found)) for _, found in hits)

    groupings = {"document": (str, list), "sample": (lambda name: name.split("#")[0], sorted)}
    for by, (group_of, order) in groupings.items():
        rows = []
        for pattern, found in hits:
            tally = collections.Counter(group_of(name) for name, _, _ in found)
            rows += [
                (pattern, group, str(tally[group])) for group in order(dict.fromkeys(map(group_of, chosen)))
            ]
        assert rif_rows("docs", "--by", by, "--all", *flags) == rows
        assert rif_rows("docs", "--by", by, *flags) == [row for row in rows if row[2] != "0"]


def test_a_glob_that_matches_nothing_gets_a_warning(target):
    assert b"'s3#*'" in run_rif("count", *target, "--in", "s1#*", "--in", "s3#*", "A").stderr
    assert run_rif("count", *target, "--in", "s1#*", "A").stderr == b""


def test_counting_within_documents_needs_locate(tmp_path):
    index = build_index(tmp_path / "x.rif", COLLECTION, "--without", "locate")
    assert "locate" in rif_error("count", "-i", index, "--in", "s1*", "A")

"""DOT files, against the edges that Graphviz finds in them."""

import collections
import random
import subprocess

import pytest

from harness import rif_error, rif_rows

ATTRIBUTES = ["", 'color="r"+"ed", ', "xlabel=<<b>a&gt;]</b>>; ", 'tooltip="a\\"]->\\\n9" ', "weight=-.5 "]


def entered_by_graphviz(dot):
    """For each label, the vertices that it enters."""
    program = 'E {printf("%s %s\\n", $.label, $.head.name)}'
    edges = subprocess.run(["gvpr", program], input=dot, capture_output=True, check=True).stdout
    entered = collections.defaultdict(set)
    for label, head in map(str.split, edges.decode().splitlines()):
        entered[label].add(head)
    return entered


def test_lists_of_vertices(index_of):
    dot = b"digraph { 1->2[label=a]; 1->3[label=b]; 2, 3 -> 4 [label=c] }"
    assert rif_rows("count", *index_of(dot), "ac", "bc") == [("ac", "1"), ("bc", "1")]


@pytest.mark.parametrize("seed", range(25))
def test_random_spellings(index_of, seed):
    rng = random.Random(seed)

    def spell(vertices):
        forms = ["{}", '"{}"', "{}:p", '{}:"p":ne', "/* -> */ {}", '"{}"+""', "<{}>"]
        return ", ".join(rng.choice(forms).format(vertex) for vertex in vertices)

    # Each label enters one new vertex, or leaves one vertex, so that no edges cross.
    statements, last = [], 1
    for label in "abcdefg":
        fan_in = rng.random() < 0.5
        tails = rng.sample(range(1, last + 1), k=rng.randint(1, last) if fan_in else 1)
        heads = range(last + 1, last + 1 + (1 if fan_in else rng.randint(1, 3)))
        last = heads[-1]
        edge, other = f"{spell(tails)} -> {spell(heads)}", rng.choice(ATTRIBUTES)
        own, default = f'{edge} [{other}label="{label}"]', f"edge [label={label}] {edge} [{other}][]"
        statements.append(rng.choice([own, default]) + rng.choice([";", "\n", " // x\n", "\n# 1\n"]))
    dot = f"{rng.choice(['', 'strict '])}DiGraph g {{ rankdir=LR {' '.join(statements)} }}".encode()
    entered = entered_by_graphviz(dot)
    assert len(entered) == 7
    assert sorted(rif_rows("locate", *index_of(dot), *entered)) == sorted(
        (label, head) for label, heads in entered.items() for head in heads
    )


def test_limits(tmp_path):
    many = ",".join(map(str, range(3000)))
    for body, cause in [(f"{many} -> {many} [label=a]", "limit"), ("{" * 100_000, "subgraph")]:
        dot = f"digraph {{ {body} }}".encode()
        assert cause in rif_error("build", "--format", "dot", "-o", tmp_path / "x.rif", "-", stdin=dot)

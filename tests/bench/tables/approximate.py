"""Search with mismatches and edits, for 5,000 20-mers or reads."""

from collections.abc import Iterator

from measure import Command, Sample, timed_apart_from_loading
from suite import MAIN, Case, Suite, unchecked
from workloads import SOME_VIRUSES, write_fasta

KINDS = {"p20": "20-mers", "r150": "reads"}
# The collection, our query and Move-rb's, the patterns, and "m" for mismatches or "e" for edits.
ROWS = [
    (SOME_VIRUSES, "count", "count", "p20", "m2"),
    (SOME_VIRUSES, "count", "count", "r150", "m4"),
    ("bacteria", "locate", "count", "p20", "m2"),
    ("bacteria", "locate", "count", "p20", "m3"),
    ("bacteria", "locate", "locate", "r150", "e4"),
    *((MAIN, "locate", "locate", "p20", errors) for errors in ("m1", "m2", "m3", "e2")),
    *((MAIN, "locate", "locate", "r150", errors) for errors in ("m4", "e4")),
]


def _work(name: str, query: str, kind: str, errors: str) -> str:
    return f"{name}: {query} {KINDS[kind]}, `-{errors[0]} {errors[1:]}`"


def _writing_sam(suite: Suite, kind: str, errors: str) -> Case:
    patterns = suite.data / f"bacteria.{kind}"
    count, edits = int(errors[1:]), errors[0] == "e"
    command: Command = [
        suite.rif,
        "locate",
        "-i",
        suite.index("bacteria"),
        "-t",
        1,
        "-b",
        "--sam",
        f"-{errors}",
        "-f",
    ]
    one = write_fasta(suite.work / "one.fa", [b"ACGT" * 25])

    def ours() -> Sample:
        count = patterns.read_bytes().count(b"\n")
        return timed_apart_from_loading([*command, patterns], [*command, one], count)

    return Case(
        _work("bacteria", "SAM on both strands,", kind, errors),
        "µs",
        {
            "rif": ours,
            "bowtie": None if edits else suite.peers.bowtie("bacteria", patterns, count),
            "Columba": suite.peers.columba("bacteria", patterns, count, edits),
        },
    )


def cases(suite: Suite) -> Iterator[Case]:
    for name, query, their_query, kind, errors in ROWS:
        if not suite.has(name):
            continue
        patterns = suite.data / f"{name}.{kind}"
        edits = errors[0] == "e"
        theirs = suite.peers.move_rb(their_query, name, patterns, int(errors[1:]), edits)
        # Move-rb has its own rule for edits, and matches across the ends of documents.
        if theirs and (edits or name != MAIN):
            theirs = unchecked(theirs)
        peer = "Move-rb" if query == their_query else f"Move-rb {their_query}"
        yield Case(
            _work(name, query, kind, errors),
            "µs",
            {"rif": suite.kernel(f"{query}:{errors}", name, patterns), peer: theirs},
        )
    for kind, errors in ("p20", "m2"), ("p20", "m3"), ("r150", "e4"):
        yield _writing_sam(suite, kind, errors)

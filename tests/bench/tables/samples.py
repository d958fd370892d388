"""Which samples amplify, which carry a gene, and which a read is from."""

import collections
import random
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import workloads
from measure import Command, Sample, run
from suite import NOWHERE, Case, Suite, unchecked
from workloads import GENOMES, SOME_VIRUSES, VIRUSES

# The primers of the US CDC's assay N1, and where the spike gene starts.
PRIMERS = ("GACCCCAAAATCAGCGAAAT", "TCTGGTTACTGCCAGTTGAATCTG")
SPIKE = 21_562
READS = 100_000


def _gene(suite: Suite) -> Case:
    with (suite.data / f"{VIRUSES}.txt").open("rb") as genomes:
        gene = next(part for line in genomes if not (part := line[SPIKE : SPIKE + 2000]).strip(b"ACGT"))
    words = suite.work / "gene.31"
    words.write_bytes(b"".join(gene[at : at + 31] + b"\n" for at in range(len(gene) - 30)))
    ours = suite.kernel("cover", VIRUSES, workloads.write_fasta(suite.work / "gene.fa", [gene]))
    locate = suite.kernel("locate", VIRUSES, words)
    return Case(
        f"{VIRUSES}: cover 2 kb of the spike gene",
        "ms",
        {
            "rif": lambda: Sample(ours().value / 1e3),
            "locating its 31-mers": lambda: Sample(locate().value * (len(gene) - 30) / 1e3),
        },
    )


def _amplifying(suite: Suite, name: str, with_seqkit: bool) -> Case:
    def measure(command: Command) -> Sample:
        result = run(command)
        # On the reverse strand seqkit counts from the other end.
        places = sorted(
            (name, int(end) - int(start), strand == "+" and int(start))
            for name, start, end, _, _, strand, *_ in map(str.split, result.output.splitlines())
        )
        return Sample(result.seconds * 1e3, hash(tuple(places)))

    ours: Command = [suite.rif, "amplicon", "-i", suite.index(name), "-t", 1, "-m", 2, *PRIMERS]
    flags: Command = ["--bed", "-j", 1, "-m", 2, "-F", PRIMERS[0], "-R", PRIMERS[1]]
    theirs: Command = ["seqkit", "amplicon", *flags, suite.data / f"{name}.fa"]
    return Case(
        f"{name}: `rif amplicon -m 2`, the whole command",
        "ms",
        {
            "rif": lambda: measure(ours),
            "seqkit": (lambda: measure(theirs)) if with_seqkit and shutil.which("seqkit") else None,
        },
    )


def _classifying(suite: Suite) -> Iterator[Case]:
    """The last genome of each species is left out of the index."""
    known: dict[str, list[bytes]] = {}
    unknown: dict[str, list[bytes]] = {}
    for folder in sorted(GENOMES.glob("*/references")):
        *kept, last = sorted(path.relative_to(GENOMES) for path in folder.glob("*.gz"))
        known[folder.parent.name] = [text for path in kept for text in workloads.sequences(str(path))]
        unknown[folder.parent.name] = list(workloads.sequences(str(last)))
    records = [(species, text) for species, texts in known.items() for text in texts]
    fasta, index = suite.work / "species.fa", suite.work / "species.rif"
    fasta.write_bytes(
        b"".join(b">%s#%d\n%s\n" % (name.encode(), i, text) for i, (name, text) in enumerate(records))
    )
    run([suite.rif, "build", "-t", 2, "--without", "extract,matching", "-o", index, fasta])
    command: Command = [suite.rif, "cover", "-i", index, "-t", 1, "-b", "--best", "--by", "sample", "-f"]
    for label, genomes in ("indexed genomes", known), ("genomes left out", unknown):
        reads = workloads.write_named_reads(suite.work / "species.fq", genomes, READS, random.Random(1))
        for measure, value in zip(("precision", "recall"), _score(run([*command, reads]).output)):
            yield Case(f"bacteria: species of reads from {label}, {measure}", "%", {"rif": _constant(value)})
        yield Case("the same, reads a second", "", {"rif": _rate(command, reads)})


def _constant(value: float) -> Callable[[], Sample]:
    return lambda: Sample(value)


def _rate(command: Command, reads: Path) -> Callable[[], Sample]:
    return lambda: Sample(READS / run([*command, reads], NOWHERE).seconds)


def _score(output: str) -> tuple[float, float]:
    """Precision and recall in percent. A read with a tie or no row is not assigned."""
    rows = collections.defaultdict(list)
    for read, species, *_ in map(str.split, output.splitlines()):
        rows[read].append(species)
    assigned = {read: found[0] for read, found in rows.items() if len(found) == 1 and found != ["*"]}
    right = sum(read.startswith(f"{species}#") for read, species in assigned.items())
    return 100 * right / len(assigned), 100 * right / len(rows)


def cases(suite: Suite) -> Iterator[Case]:
    if suite.has(VIRUSES):
        yield _gene(suite)
        yield _amplifying(suite, SOME_VIRUSES, with_seqkit=True)
        # seqkit takes over ten minutes on these.
        yield _amplifying(suite, VIRUSES, with_seqkit=suite.large)
    reads = suite.reads("bacteria")
    yield Case(
        "bacteria: cover a read, both strands",
        "µs",
        {
            "rif": suite.kernel("cover", "bacteria", reads),
            "its MEMs": unchecked(suite.kernel("mems", "bacteria", reads)),
        },
    )
    yield from _classifying(suite)

"""The benchmark's collections and queries.

A workload NAME is these files: NAME.txt (a document a line), NAME.p12, NAME.p32 and NAME.p100 (patterns of
that length, one a line) and, for DNA, NAME.fa, NAME.reads.fa (150-base reads), and NAME.p20 and NAME.r150
(5,000 20-mers and reads, one a line).
"""

import gzip
import itertools
import random
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

GENOMES = Path("/usr/share/doc/ragout/examples")
LICENCES = Path("/usr/share/common-licenses")
GONOCOCCI = "gonococci"
SOME_GONOCOCCI = "gonococci-100"
VIRUSES = "sars-cov-2"
SOME_VIRUSES = "sars-cov-2-10k"
HEADERS = "headers"


def sequences(pattern: str) -> Iterator[bytes]:
    for path in sorted(GENOMES.glob(pattern)):
        for record in gzip.decompress(path.read_bytes()).split(b">")[1:]:
            yield b"".join(record.split(b"\n")[1:]).upper()


def _substitute(rng: random.Random, text: bytes, changes: int) -> bytes:
    letters = bytearray(text)
    for _ in range(changes):
        letters[rng.randrange(len(letters))] = rng.choice(b"ACGT")
    return bytes(letters)


def _haplotypes(rng: random.Random, count: int) -> Iterator[bytes]:
    """Each descends from one of the last hundred."""
    family = [max(sequences("E.Coli/references/*.gz"), key=len)]
    for _ in range(count):
        family = [*family[-99:], _substitute(rng, rng.choice(family), 600)]
        yield family[-1]


def _revisions(rng: random.Random) -> Iterator[bytes]:
    words = b" ".join(path.read_bytes() for path in sorted(LICENCES.iterdir())).split()[:17_000]
    for _ in range(2000):
        for _ in range(3):
            at = rng.randrange(len(words))
            words[at : at + rng.randrange(4)] = rng.choices(words, k=rng.randrange(4))
        yield b" ".join(words)


def _records(fasta: Path) -> Iterator[bytes]:
    with fasta.open("rb") as lines:
        for is_header, group in itertools.groupby(lines, lambda line: line.startswith(b">")):
            if not is_header:
                yield b"".join(line.strip() for line in group).upper()


def _is_anything(piece: bytes) -> bool:
    return True


def _is_dna(piece: bytes) -> bool:
    return not piece.strip(b"ACGT")


def _is_varied(piece: bytes) -> bool:
    """Leaves out indentation and rules, which nobody looks for."""
    return len(set(piece)) >= min(13, 3 * len(piece) // 4)


def _write(
    folder: Path, name: str, documents: Iterable[bytes], rng: random.Random, sought: Callable[[bytes], bool]
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    text = folder / f"{name}.txt"
    with text.open("wb") as output:
        output.writelines(document + b"\n" for document in documents)
    with text.open("rb") as lines:

        def pieces(length: int, count: int) -> Iterator[bytes]:
            while count > 0:
                lines.seek(rng.randrange(text.stat().st_size - length))
                if b"\n" not in (piece := lines.read(length)) and sought(piece):
                    count -= 1
                    yield piece

        for length, count in ((12, 20_000), (32, 200_000), (100, 200_000)):
            (folder / f"{name}.p{length}").write_bytes(b"\n".join(pieces(length, count)) + b"\n")
        if sought is not _is_dna:
            return
        reads = [_substitute(rng, piece, rng.randrange(5)) for piece in pieces(150, 100_000)]
        for suffix, few in ("p20", list(pieces(20, 5000))), ("r150", reads[:5000]):
            (folder / f"{name}.{suffix}").write_bytes(b"\n".join(few) + b"\n")
        write_fasta(folder / f"{name}.reads.fa", reads)
        lines.seek(0)
        write_fasta(folder / f"{name}.fa", (line.rstrip() for line in lines))


def exists(folder: Path, name: str) -> bool:
    return (folder / f"{name}.p100").exists()


def make_gonococci(folder: Path, assemblies: Path) -> None:
    """Writes the workloads of all the assemblies and of every eleventh, unless they are there."""
    for name, step in (GONOCOCCI, 1), (SOME_GONOCOCCI, 11):
        contigs = (contig for path in sorted(assemblies.glob("*.fa"))[::step] for contig in _records(path))
        if not exists(folder, name):
            _write(folder, name, contigs, random.Random(1), _is_dna)


def make_viruses(folder: Path, fasta: Path) -> None:
    """Writes the workloads of all the genomes and of every tenth, unless they are there."""
    for name, step in (VIRUSES, 1), (SOME_VIRUSES, 10):
        if not exists(folder, name):
            _write(folder, name, itertools.islice(_records(fasta), 0, None, step), random.Random(1), _is_dna)


def make_headers(folder: Path, trees: Path) -> None:
    """Each file becomes a line, since the peers take one plain text."""
    files = (path for path in sorted(trees.rglob("*")) if path.is_file() and not path.is_symlink())
    flat = bytes.maketrans(b"\0\r\n", b"   ")
    if not exists(folder, HEADERS):
        lines = (path.read_bytes().translate(flat) for path in files)
        _write(folder, HEADERS, lines, random.Random(1), _is_varied)


def make(folder: Path, name: str) -> None:
    """Writes a workload from Debian's ragout-examples and licence texts, unless it is there."""
    if exists(folder, name):
        return
    rng = random.Random(1)
    if name.startswith("haplotypes-"):
        documents = _haplotypes(rng, int(name.partition("-")[2]))
    elif name == "revisions":
        documents = _revisions(rng)
    else:
        documents = sequences("S.Aureus/references/*.gz" if name == "staph" else "*/references/*.gz")
    _write(folder, name, documents, rng, _is_anything if name == "revisions" else _is_dna)


def write_fasta(path: Path, texts: Iterable[bytes]) -> Path:
    with path.open("wb") as records:
        records.writelines(b">s%d\n%s\n" % record for record in enumerate(texts))
    return path


def write_named_reads(path: Path, genomes: dict[str, list[bytes]], count: int, rng: random.Random) -> Path:
    """FASTQ of 150 bases from either strand, with up to 4 errors, each named NAME#NUMBER by its genomes."""
    texts = [(name.encode(), text) for name, own in genomes.items() for text in own]
    with path.open("wb") as records:
        for number, (name, text) in enumerate(rng.choices(texts, [len(text) for _, text in texts], k=count)):
            start = rng.randrange(len(text) - 150)
            read = _substitute(rng, text[start : start + 150], rng.randrange(5))
            if number % 2:
                read = read.translate(bytes.maketrans(b"ACGT", b"TGCA"))[::-1]
            records.write(b"@%s#%d\n%s\n+\n%s\n" % (name, number, read, b"I" * 150))
    return path


def pieces_of(text: Path, length: int, count: int, folder: Path) -> Path:
    """A file of patterns of any length for a DNA collection."""
    rng = random.Random(length)
    letters = text.read_bytes()
    starts = (rng.randrange(len(letters) - length) for _ in itertools.count())
    pieces = filter(_is_dna, (letters[start : start + length] for start in starts))
    path = folder / f"{text.stem}.p{length}"
    path.write_bytes(b"\n".join(itertools.islice(pieces, count)) + b"\n")
    return path


def awkward_patterns(text: Path, folder: Path) -> dict[str, Path]:
    """Files of absent, long and mixed patterns for a DNA collection, by their description."""
    rng = random.Random(2)
    with text.open("rb") as lines:
        document = lines.readline().rstrip()

    def piece(length: int) -> bytes:
        start = rng.randrange(len(document) - length)
        return document[start : start + length]

    kinds = {
        "absent 100-mers": [bytes(rng.choices(b"ACGT", k=100)) for _ in range(100_000)],
        "10 kb patterns": [piece(10_000) for _ in range(2000)],
        "mixed lengths, 8 to 2,048": [piece(int(2 ** rng.uniform(3, 11))) for _ in range(50_000)],
    }
    paths = {kind: folder / f"{text.stem}.{kind.split()[0]}" for kind in kinds}
    for kind, patterns in kinds.items():
        paths[kind].write_bytes(b"\n".join(patterns) + b"\n")
    return paths

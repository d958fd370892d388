"""The LZ77 parser, on words whose parses are known."""

import functools
from collections.abc import Iterator

from measure import Sample, run
from suite import Case, Suite


def cases(suite: Suite) -> Iterator[Case]:
    fibonacci, shorter = b"ab", b"a"
    while len(fibonacci) < 267_914_296:
        fibonacci, shorter = fibonacci + shorter, fibonacci
    thue_morse = b"a"
    while len(thue_morse) < 2**28:
        thue_morse += thue_morse.translate(bytes.maketrans(b"ab", b"ba"))
    for name, word in (
        ("Fibonacci word, 267,914,296 letters", fibonacci),
        ("Thue-Morse word, 2^28 letters", thue_morse),
    ):
        (suite.work / "word").write_bytes(word)
        parse = run([suite.rif, "lz77", suite.work / "word"])
        for what, unit, value in (
            ("phrases", "", len(parse.output.splitlines())),
            ("time", "s", parse.seconds),
            ("memory", "MB", parse.peak_megabytes),
        ):
            yield Case(f"{name}: {what}", unit, {"rif": functools.partial(Sample, value)})
    (suite.work / "word").unlink()

"""Brute-force answers. A collection is a dict from document name to text, both str."""

import random

_COMPLEMENTS = str.maketrans("ACGTRYKMBVDH", "TGCAYRMKVBHD")


def reverse_complement(text):
    return text.translate(_COMPLEMENTS)[::-1]


def mutate(rng, text, changes, alphabet="ACGT"):
    letters = list(text)
    for _ in range(changes):
        letters[rng.randrange(len(letters))] = rng.choice(alphabet)
    return "".join(letters)


def random_collection(seed, documents=8, length=300, alphabet="ACGT"):
    """Mutated and trimmed copies of one random text."""
    rng = random.Random(seed)
    base = "".join(rng.choices(alphabet, k=length))
    return {
        f"doc{i}": mutate(rng, base, 1 + length // 50, alphabet)[rng.randrange(3) :] for i in range(documents)
    }


def random_patterns(seed, collection, number=40, longest=30, alphabet="ACGT"):
    """Pieces of the collection; every third has changes, so that some are absent."""
    rng = random.Random(seed)
    texts = [text for text in collection.values() if text]
    patterns = []
    for i in range(number):
        text = rng.choice(texts)
        start = rng.randrange(len(text))
        piece = text[start : start + rng.randint(1, longest)]
        patterns.append(mutate(rng, piece, 2 if i % 3 == 0 else 0, alphabet))
    return patterns


def _strands(pattern, both_strands):
    return [("+", pattern)] + ([("-", reverse_complement(pattern))] if both_strands else [])


def locate(collection, pattern, both_strands=False):
    """(name, offset, strand) for each hit, by document, offset and strand."""
    strands = _strands(pattern, both_strands)
    return [
        (name, offset, strand)
        for name, text in collection.items()
        for offset in range(len(text))
        for strand, wanted in strands
        if text.startswith(wanted, offset)
    ]


def count(collection, pattern, both_strands=False):
    return len(locate(collection, pattern, both_strands))


def count_by_document(collection, pattern, both_strands=False):
    """(name, occurrences) for each document that has the pattern."""
    counts = ((name, count({name: text}, pattern, both_strands)) for name, text in collection.items())
    return [(name, occurrences) for name, occurrences in counts if occurrences]


def prefix(collection, pattern, both_strands=False):
    """The names of the documents that start with the pattern."""
    wanted = tuple(text for _, text in _strands(pattern, both_strands))
    return [name for name, text in collection.items() if text.startswith(wanted)]


def occurs(collection, pattern, both_strands=False):
    return any(
        wanted in text for _, wanted in _strands(pattern, both_strands) for text in collection.values()
    )


def matching_statistics(collection, query, both_strands=False):
    """The length of the longest match from each offset."""
    lengths = []
    end = 0
    for start in range(len(query)):
        end = max(end, start)
        while end < len(query) and occurs(collection, query[start : end + 1], both_strands):
            end += 1
        lengths.append(end - start)
    return lengths


def mems(collection, query, min_length=1, both_strands=False):
    """(start, end, count) for each match that no longer match contains."""
    lengths = matching_statistics(collection, query, both_strands)
    return [
        (start, start + length, count(collection, query[start : start + length], both_strands))
        for start, length in enumerate(lengths)
        if length >= max(min_length, 1) and (start == 0 or lengths[start - 1] <= length)
    ]


def novel(collection, query, both_strands=False):
    """(start, end) for each absent substring whose own substrings all occur."""
    lengths = matching_statistics(collection, query, both_strands)
    return [
        (start, start + length + 1)
        for start, length in enumerate(lengths)
        if start + length < len(query)
        and (length == 0 or occurs(collection, query[start + 1 : start + length + 1], both_strands))
    ]


_BASES = dict(zip("ACGTRYSWKMBDHVN", "A C G T AG CT CG AT GT AC CGT AGT ACT ACG ACGT".split()))


def _near_stretches(text, pattern, errors, gaps, same):
    """((distance, gaps, length), start, end) of each stretch within `errors` of the pattern."""
    gap = (1, 1) if gaps else (errors + 1, 0)
    for start in range(len(text)):
        column = [(i * gap[0], i) for i in range(len(pattern) + 1)]
        for end in range(start + 1, len(text) + 1):
            previous, column = column, [(column[0][0] + gap[0], column[0][1] + 1)]
            for i, letter in enumerate(pattern):
                cheaper = min(column[i], previous[i + 1])
                paired = (previous[i][0] + (not same(letter, text[end - 1])), previous[i][1])
                column.append(min(paired, (cheaper[0] + gap[0], cheaper[1] + 1)))
            if min(column)[0] > errors:
                break
            if column[-1][0] <= errors:
                yield (*column[-1], end - start), start, end


def near(collection, pattern, mismatches=0, edits=0, iupac=False):
    """(name, start, strand, end, distance) for each inexact hit on both strands, by document and start."""

    def same(letter, base):
        return set(_BASES[base]) <= set(_BASES[letter]) if iupac else letter == base

    hits = []
    for name, text in collection.items():
        found = []
        for strand, wanted in _strands(pattern, True):
            stretches = list(_near_stretches(text, wanted, mismatches + edits, edits > 0, same))
            found += [
                (name, start, strand, end, score[0])
                for score, start, end in stretches
                if not any(other < score and (start == s or end == e) for other, s, e in stretches)
            ]
        hits += sorted(found)
    return hits


def amplicons(collection, forward, reverse, mismatches=0, max_length=5000):
    """(name, start, end, mismatches, strand) for each product, by document, start and end."""
    sites = {primer: near(collection, primer, mismatches, iupac=True) for primer in (forward, reverse)}
    products = [
        (name, start, end, errors + more, strand)
        for strand, left, right in (("+", forward, reverse), ("-", reverse, forward))
        for name, start, facing, first_end, errors in sites[left]
        for other, second_start, opposite, end, more in sites[right]
        if (name, facing, opposite) == (other, "+", "-")
        and start <= second_start
        and first_end <= end <= start + max_length
    ]
    return sorted(products, key=lambda row: (list(collection).index(row[0]), row[1], row[2], row[4]))


def covered(texts, query, length, both_strands=False):
    """The offsets of the query that lie in a match of that length with one of the texts."""
    texts = [form for text in texts for _, form in _strands(text, both_strands)]
    starts = [at for at in range(len(query) - length + 1) if any(query[at : at + length] in t for t in texts)]
    return {offset for at in starts for offset in range(at, at + length)}

from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
INDEX_KIND_FILES: IndexKind
INDEX_KIND_GRAPH: IndexKind
INDEX_KIND_LINES: IndexKind
INDEX_KIND_SEQUENCES: IndexKind
INDEX_KIND_UNSPECIFIED: IndexKind

class CountByDocumentRequest(_message.Message):
    __slots__ = ["both_strands", "by_sample", "by_source", "document_globs", "include_zeros", "patterns", "target", "tolerance"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    BY_SAMPLE_FIELD_NUMBER: _ClassVar[int]
    BY_SOURCE_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_ZEROS_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    by_sample: bool
    by_source: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    include_zeros: bool
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    tolerance: Tolerance
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., by_source: bool = ..., by_sample: bool = ..., include_zeros: bool = ..., document_globs: _Optional[_Iterable[bytes]] = ..., tolerance: _Optional[_Union[Tolerance, _Mapping]] = ...) -> None: ...

class CountByDocumentResponse(_message.Message):
    __slots__ = ["document_names", "documents", "groups", "new_names", "occurrences", "origin", "total_occurrences"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    OCCURRENCES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    TOTAL_OCCURRENCES_FIELD_NUMBER: _ClassVar[int]
    document_names: _containers.ScalarMap[int, bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    new_names: NewNames
    occurrences: _containers.RepeatedScalarFieldContainer[int]
    origin: Origin
    total_occurrences: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., total_occurrences: _Optional[_Iterable[int]] = ..., documents: _Optional[_Iterable[int]] = ..., occurrences: _Optional[_Iterable[int]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class CountRequest(_message.Message):
    __slots__ = ["both_strands", "document_globs", "patterns", "target", "tolerance"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    tolerance: Tolerance
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., document_globs: _Optional[_Iterable[bytes]] = ..., tolerance: _Optional[_Union[Tolerance, _Mapping]] = ...) -> None: ...

class CountResponse(_message.Message):
    __slots__ = ["counts", "origin"]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    counts: _containers.RepeatedScalarFieldContainer[int]
    origin: Origin
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., counts: _Optional[_Iterable[int]] = ...) -> None: ...

class CoverRequest(_message.Message):
    __slots__ = ["best", "both_strands", "by_sample", "by_source", "document_globs", "min_fraction", "min_length", "patterns", "stretches", "target"]
    BEST_FIELD_NUMBER: _ClassVar[int]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    BY_SAMPLE_FIELD_NUMBER: _ClassVar[int]
    BY_SOURCE_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    MIN_FRACTION_FIELD_NUMBER: _ClassVar[int]
    MIN_LENGTH_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    STRETCHES_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    best: bool
    both_strands: bool
    by_sample: bool
    by_source: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    min_fraction: float
    min_length: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    stretches: bool
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., min_length: _Optional[int] = ..., by_source: bool = ..., by_sample: bool = ..., min_fraction: _Optional[float] = ..., best: bool = ..., document_globs: _Optional[_Iterable[bytes]] = ..., stretches: bool = ...) -> None: ...

class CoverResponse(_message.Message):
    __slots__ = ["covered", "document_names", "documents", "ends", "groups", "new_names", "origin", "starts", "stretch_counts"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    COVERED_FIELD_NUMBER: _ClassVar[int]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    STRETCH_COUNTS_FIELD_NUMBER: _ClassVar[int]
    covered: _containers.RepeatedScalarFieldContainer[int]
    document_names: _containers.ScalarMap[int, bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    ends: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    new_names: NewNames
    origin: Origin
    starts: _containers.RepeatedScalarFieldContainer[int]
    stretch_counts: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., documents: _Optional[_Iterable[int]] = ..., covered: _Optional[_Iterable[int]] = ..., stretch_counts: _Optional[_Iterable[int]] = ..., starts: _Optional[_Iterable[int]] = ..., ends: _Optional[_Iterable[int]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class DecompressRequest(_message.Message):
    __slots__ = ["original", "target"]
    ORIGINAL_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    original: bool
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., original: bool = ...) -> None: ...

class DecompressResponse(_message.Message):
    __slots__ = ["document_names", "documents", "new_names", "origin", "texts"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    document_names: _containers.ScalarMap[int, bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    new_names: NewNames
    origin: Origin
    texts: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., documents: _Optional[_Iterable[int]] = ..., texts: _Optional[_Iterable[bytes]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class ExtractRequest(_message.Message):
    __slots__ = ["regions", "target"]
    REGIONS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    regions: _containers.RepeatedCompositeFieldContainer[Region]
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., regions: _Optional[_Iterable[_Union[Region, _Mapping]]] = ...) -> None: ...

class ExtractResponse(_message.Message):
    __slots__ = ["clipped", "origin", "regions", "texts"]
    CLIPPED_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    REGIONS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    clipped: _containers.RepeatedScalarFieldContainer[bool]
    origin: Origin
    regions: _containers.RepeatedScalarFieldContainer[int]
    texts: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., regions: _Optional[_Iterable[int]] = ..., texts: _Optional[_Iterable[bytes]] = ..., clipped: _Optional[_Iterable[bool]] = ...) -> None: ...

class FindAllelesRequest(_message.Message):
    __slots__ = ["both_strands", "document_globs", "limit", "patterns", "target", "tolerance"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    limit: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    tolerance: Tolerance
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., tolerance: _Optional[_Union[Tolerance, _Mapping]] = ..., limit: _Optional[int] = ..., document_globs: _Optional[_Iterable[bytes]] = ...) -> None: ...

class FindAllelesResponse(_message.Message):
    __slots__ = ["distances", "groups", "occurrences", "origin", "texts"]
    DISTANCES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    OCCURRENCES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    distances: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    occurrences: _containers.RepeatedScalarFieldContainer[int]
    origin: Origin
    texts: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., texts: _Optional[_Iterable[bytes]] = ..., distances: _Optional[_Iterable[int]] = ..., occurrences: _Optional[_Iterable[int]] = ...) -> None: ...

class FindAmpliconsRequest(_message.Message):
    __slots__ = ["document_globs", "exact_end", "limit", "max_length", "mismatches", "pairs", "target", "texts"]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    EXACT_END_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    MAX_LENGTH_FIELD_NUMBER: _ClassVar[int]
    MISMATCHES_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    exact_end: int
    limit: int
    max_length: int
    mismatches: int
    pairs: _containers.RepeatedCompositeFieldContainer[PrimerPair]
    target: Target
    texts: bool
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., pairs: _Optional[_Iterable[_Union[PrimerPair, _Mapping]]] = ..., mismatches: _Optional[int] = ..., exact_end: _Optional[int] = ..., max_length: _Optional[int] = ..., limit: _Optional[int] = ..., document_globs: _Optional[_Iterable[bytes]] = ..., texts: bool = ...) -> None: ...

class FindAmpliconsResponse(_message.Message):
    __slots__ = ["document_names", "groups", "hits", "new_names", "origin", "texts"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    document_names: _containers.ScalarMap[int, bytes]
    groups: Groups
    hits: Hits
    new_names: NewNames
    origin: Origin
    texts: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., hits: _Optional[_Union[Hits, _Mapping]] = ..., texts: _Optional[_Iterable[bytes]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class FindMemsRequest(_message.Message):
    __slots__ = ["both_strands", "max_positions", "min_length", "patterns", "target"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    MAX_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    MIN_LENGTH_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    max_positions: int
    min_length: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., min_length: _Optional[int] = ..., max_positions: _Optional[int] = ...) -> None: ...

class FindMemsResponse(_message.Message):
    __slots__ = ["counts", "document_names", "ends", "groups", "hit_counts", "hits", "new_names", "origin", "starts"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    HIT_COUNTS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    counts: _containers.RepeatedScalarFieldContainer[int]
    document_names: _containers.ScalarMap[int, bytes]
    ends: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    hit_counts: _containers.RepeatedScalarFieldContainer[int]
    hits: Hits
    new_names: NewNames
    origin: Origin
    starts: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., starts: _Optional[_Iterable[int]] = ..., ends: _Optional[_Iterable[int]] = ..., counts: _Optional[_Iterable[int]] = ..., hit_counts: _Optional[_Iterable[int]] = ..., hits: _Optional[_Union[Hits, _Mapping]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class FindNovelRequest(_message.Message):
    __slots__ = ["both_strands", "patterns", "target"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ...) -> None: ...

class FindNovelResponse(_message.Message):
    __slots__ = ["ends", "groups", "origin", "starts"]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    ends: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    origin: Origin
    starts: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., starts: _Optional[_Iterable[int]] = ..., ends: _Optional[_Iterable[int]] = ...) -> None: ...

class GrepRequest(_message.Message):
    __slots__ = ["after", "before", "collapse", "document_globs", "documents_only", "ignore_case", "limit", "max_line_bytes", "patterns", "target", "words"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    COLLAPSE_FIELD_NUMBER: _ClassVar[int]
    DOCUMENTS_ONLY_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    IGNORE_CASE_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    MAX_LINE_BYTES_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    WORDS_FIELD_NUMBER: _ClassVar[int]
    after: int
    before: int
    collapse: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    documents_only: bool
    ignore_case: bool
    limit: int
    max_line_bytes: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    words: bool
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., ignore_case: bool = ..., words: bool = ..., documents_only: bool = ..., before: _Optional[int] = ..., after: _Optional[int] = ..., limit: _Optional[int] = ..., document_globs: _Optional[_Iterable[bytes]] = ..., collapse: bool = ..., max_line_bytes: _Optional[int] = ...) -> None: ...

class GrepResponse(_message.Message):
    __slots__ = ["cut_after", "cut_before", "document_names", "documents", "matches", "new_names", "numbers", "origin", "sample_counts", "samples", "texts", "truncated"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    CUT_AFTER_FIELD_NUMBER: _ClassVar[int]
    CUT_BEFORE_FIELD_NUMBER: _ClassVar[int]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    MATCHES_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SAMPLE_COUNTS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    TRUNCATED_FIELD_NUMBER: _ClassVar[int]
    cut_after: _containers.RepeatedScalarFieldContainer[int]
    cut_before: _containers.RepeatedScalarFieldContainer[int]
    document_names: _containers.ScalarMap[int, bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    matches: _containers.RepeatedScalarFieldContainer[bool]
    new_names: NewNames
    numbers: _containers.RepeatedScalarFieldContainer[int]
    origin: Origin
    sample_counts: _containers.RepeatedScalarFieldContainer[int]
    samples: _containers.RepeatedScalarFieldContainer[bytes]
    texts: _containers.RepeatedScalarFieldContainer[bytes]
    truncated: bool
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., documents: _Optional[_Iterable[int]] = ..., numbers: _Optional[_Iterable[int]] = ..., matches: _Optional[_Iterable[bool]] = ..., texts: _Optional[_Iterable[bytes]] = ..., cut_before: _Optional[_Iterable[int]] = ..., cut_after: _Optional[_Iterable[int]] = ..., sample_counts: _Optional[_Iterable[int]] = ..., samples: _Optional[_Iterable[bytes]] = ..., truncated: bool = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class Groups(_message.Message):
    __slots__ = ["patterns", "sizes", "totals", "truncated"]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    SIZES_FIELD_NUMBER: _ClassVar[int]
    TOTALS_FIELD_NUMBER: _ClassVar[int]
    TRUNCATED_FIELD_NUMBER: _ClassVar[int]
    patterns: _containers.RepeatedScalarFieldContainer[int]
    sizes: _containers.RepeatedScalarFieldContainer[int]
    totals: _containers.RepeatedScalarFieldContainer[int]
    truncated: _containers.RepeatedScalarFieldContainer[bool]
    def __init__(self, patterns: _Optional[_Iterable[int]] = ..., sizes: _Optional[_Iterable[int]] = ..., totals: _Optional[_Iterable[int]] = ..., truncated: _Optional[_Iterable[bool]] = ...) -> None: ...

class Hits(_message.Message):
    __slots__ = ["distances", "documents", "lengths", "offsets", "reverse"]
    DISTANCES_FIELD_NUMBER: _ClassVar[int]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    OFFSETS_FIELD_NUMBER: _ClassVar[int]
    REVERSE_FIELD_NUMBER: _ClassVar[int]
    distances: _containers.RepeatedScalarFieldContainer[int]
    documents: _containers.RepeatedScalarFieldContainer[int]
    lengths: _containers.RepeatedScalarFieldContainer[int]
    offsets: _containers.RepeatedScalarFieldContainer[int]
    reverse: _containers.RepeatedScalarFieldContainer[bool]
    def __init__(self, documents: _Optional[_Iterable[int]] = ..., offsets: _Optional[_Iterable[int]] = ..., reverse: _Optional[_Iterable[bool]] = ..., lengths: _Optional[_Iterable[int]] = ..., distances: _Optional[_Iterable[int]] = ...) -> None: ...

class IndexInfo(_message.Message):
    __slots__ = ["documents", "file_bytes", "has_extract", "has_locate", "has_matching", "identity", "kind", "length", "name", "nucleotides", "qualified_names", "runs", "shard", "sources", "vertices"]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    FILE_BYTES_FIELD_NUMBER: _ClassVar[int]
    HAS_EXTRACT_FIELD_NUMBER: _ClassVar[int]
    HAS_LOCATE_FIELD_NUMBER: _ClassVar[int]
    HAS_MATCHING_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUCLEOTIDES_FIELD_NUMBER: _ClassVar[int]
    QUALIFIED_NAMES_FIELD_NUMBER: _ClassVar[int]
    RUNS_FIELD_NUMBER: _ClassVar[int]
    SHARD_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    documents: int
    file_bytes: int
    has_extract: bool
    has_locate: bool
    has_matching: bool
    identity: str
    kind: IndexKind
    length: int
    name: str
    nucleotides: bool
    qualified_names: bool
    runs: int
    shard: Shard
    sources: int
    vertices: int
    def __init__(self, name: _Optional[str] = ..., identity: _Optional[str] = ..., kind: _Optional[_Union[IndexKind, str]] = ..., length: _Optional[int] = ..., runs: _Optional[int] = ..., documents: _Optional[int] = ..., vertices: _Optional[int] = ..., file_bytes: _Optional[int] = ..., has_locate: bool = ..., has_extract: bool = ..., has_matching: bool = ..., nucleotides: bool = ..., shard: _Optional[_Union[Shard, _Mapping]] = ..., sources: _Optional[int] = ..., qualified_names: bool = ...) -> None: ...

class ListDocumentsRequest(_message.Message):
    __slots__ = ["details", "document_globs", "target"]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    details: bool
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., document_globs: _Optional[_Iterable[bytes]] = ..., details: bool = ...) -> None: ...

class ListDocumentsResponse(_message.Message):
    __slots__ = ["descriptions", "documents", "lengths", "names", "origin", "source_names", "sources"]
    DESCRIPTIONS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    SOURCE_NAMES_FIELD_NUMBER: _ClassVar[int]
    descriptions: _containers.RepeatedScalarFieldContainer[bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    lengths: _containers.RepeatedScalarFieldContainer[int]
    names: _containers.RepeatedScalarFieldContainer[bytes]
    origin: Origin
    source_names: _containers.RepeatedScalarFieldContainer[bytes]
    sources: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., documents: _Optional[_Iterable[int]] = ..., names: _Optional[_Iterable[bytes]] = ..., lengths: _Optional[_Iterable[int]] = ..., descriptions: _Optional[_Iterable[bytes]] = ..., sources: _Optional[_Iterable[int]] = ..., source_names: _Optional[_Iterable[bytes]] = ...) -> None: ...

class ListIndexesRequest(_message.Message):
    __slots__ = ["allow_partial"]
    ALLOW_PARTIAL_FIELD_NUMBER: _ClassVar[int]
    allow_partial: bool
    def __init__(self, allow_partial: bool = ...) -> None: ...

class ListIndexesResponse(_message.Message):
    __slots__ = ["indexes", "missing_shards", "shards"]
    INDEXES_FIELD_NUMBER: _ClassVar[int]
    MISSING_SHARDS_FIELD_NUMBER: _ClassVar[int]
    SHARDS_FIELD_NUMBER: _ClassVar[int]
    indexes: _containers.RepeatedCompositeFieldContainer[IndexInfo]
    missing_shards: _containers.RepeatedScalarFieldContainer[int]
    shards: int
    def __init__(self, indexes: _Optional[_Iterable[_Union[IndexInfo, _Mapping]]] = ..., missing_shards: _Optional[_Iterable[int]] = ..., shards: _Optional[int] = ...) -> None: ...

class LocateRequest(_message.Message):
    __slots__ = ["both_strands", "cigars", "context", "document_globs", "limit", "patterns", "sort", "target", "tolerance"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    CIGARS_FIELD_NUMBER: _ClassVar[int]
    CONTEXT_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_GLOBS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    SORT_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    cigars: bool
    context: int
    document_globs: _containers.RepeatedScalarFieldContainer[bytes]
    limit: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    sort: bool
    target: Target
    tolerance: Tolerance
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., limit: _Optional[int] = ..., sort: bool = ..., context: _Optional[int] = ..., document_globs: _Optional[_Iterable[bytes]] = ..., tolerance: _Optional[_Union[Tolerance, _Mapping]] = ..., cigars: bool = ...) -> None: ...

class LocateResponse(_message.Message):
    __slots__ = ["cigars", "contexts", "document_names", "groups", "hits", "new_names", "origin", "sam_distances", "vertices"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    CIGARS_FIELD_NUMBER: _ClassVar[int]
    CONTEXTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    SAM_DISTANCES_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    cigars: _containers.RepeatedScalarFieldContainer[bytes]
    contexts: _containers.RepeatedScalarFieldContainer[bytes]
    document_names: _containers.ScalarMap[int, bytes]
    groups: Groups
    hits: Hits
    new_names: NewNames
    origin: Origin
    sam_distances: _containers.RepeatedScalarFieldContainer[int]
    vertices: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., hits: _Optional[_Union[Hits, _Mapping]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., contexts: _Optional[_Iterable[bytes]] = ..., vertices: _Optional[_Iterable[bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ..., cigars: _Optional[_Iterable[bytes]] = ..., sam_distances: _Optional[_Iterable[int]] = ...) -> None: ...

class MatchingStatisticsRequest(_message.Message):
    __slots__ = ["both_strands", "patterns", "positions", "target"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    positions: bool
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., positions: bool = ...) -> None: ...

class MatchingStatisticsResponse(_message.Message):
    __slots__ = ["document_names", "groups", "hits", "lengths", "new_names", "origin"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    document_names: _containers.ScalarMap[int, bytes]
    groups: Groups
    hits: Hits
    lengths: _containers.RepeatedScalarFieldContainer[int]
    new_names: NewNames
    origin: Origin
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., lengths: _Optional[_Iterable[int]] = ..., hits: _Optional[_Union[Hits, _Mapping]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class NewNames(_message.Message):
    __slots__ = ["documents", "fresh_start", "names"]
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    FRESH_START_FIELD_NUMBER: _ClassVar[int]
    NAMES_FIELD_NUMBER: _ClassVar[int]
    documents: _containers.RepeatedScalarFieldContainer[int]
    fresh_start: bool
    names: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, documents: _Optional[_Iterable[int]] = ..., names: _Optional[_Iterable[bytes]] = ..., fresh_start: bool = ...) -> None: ...

class Origin(_message.Message):
    __slots__ = ["identity", "index", "kind", "letters", "missing_shards", "nucleotides", "shards"]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LETTERS_FIELD_NUMBER: _ClassVar[int]
    MISSING_SHARDS_FIELD_NUMBER: _ClassVar[int]
    NUCLEOTIDES_FIELD_NUMBER: _ClassVar[int]
    SHARDS_FIELD_NUMBER: _ClassVar[int]
    identity: str
    index: str
    kind: IndexKind
    letters: bytes
    missing_shards: _containers.RepeatedScalarFieldContainer[int]
    nucleotides: bool
    shards: int
    def __init__(self, index: _Optional[str] = ..., identity: _Optional[str] = ..., missing_shards: _Optional[_Iterable[int]] = ..., kind: _Optional[_Union[IndexKind, str]] = ..., letters: _Optional[bytes] = ..., nucleotides: bool = ..., shards: _Optional[int] = ...) -> None: ...

class PrimerPair(_message.Message):
    __slots__ = ["forward", "reverse"]
    FORWARD_FIELD_NUMBER: _ClassVar[int]
    REVERSE_FIELD_NUMBER: _ClassVar[int]
    forward: bytes
    reverse: bytes
    def __init__(self, forward: _Optional[bytes] = ..., reverse: _Optional[bytes] = ...) -> None: ...

class Region(_message.Message):
    __slots__ = ["end", "expression", "name", "number", "reverse_complement", "start"]
    END_FIELD_NUMBER: _ClassVar[int]
    EXPRESSION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    REVERSE_COMPLEMENT_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    end: int
    expression: bytes
    name: bytes
    number: int
    reverse_complement: bool
    start: int
    def __init__(self, name: _Optional[bytes] = ..., number: _Optional[int] = ..., expression: _Optional[bytes] = ..., start: _Optional[int] = ..., end: _Optional[int] = ..., reverse_complement: bool = ...) -> None: ...

class SearchPrefixRequest(_message.Message):
    __slots__ = ["both_strands", "count_only", "limit", "patterns", "target"]
    BOTH_STRANDS_FIELD_NUMBER: _ClassVar[int]
    COUNT_ONLY_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    both_strands: bool
    count_only: bool
    limit: int
    patterns: _containers.RepeatedScalarFieldContainer[bytes]
    target: Target
    def __init__(self, target: _Optional[_Union[Target, _Mapping]] = ..., patterns: _Optional[_Iterable[bytes]] = ..., both_strands: bool = ..., limit: _Optional[int] = ..., count_only: bool = ...) -> None: ...

class SearchPrefixResponse(_message.Message):
    __slots__ = ["document_names", "documents", "groups", "new_names", "origin"]
    class DocumentNamesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    DOCUMENT_NAMES_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    NEW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    document_names: _containers.ScalarMap[int, bytes]
    documents: _containers.RepeatedScalarFieldContainer[int]
    groups: Groups
    new_names: NewNames
    origin: Origin
    def __init__(self, origin: _Optional[_Union[Origin, _Mapping]] = ..., groups: _Optional[_Union[Groups, _Mapping]] = ..., documents: _Optional[_Iterable[int]] = ..., document_names: _Optional[_Mapping[int, bytes]] = ..., new_names: _Optional[_Union[NewNames, _Mapping]] = ...) -> None: ...

class Shard(_message.Message):
    __slots__ = ["collection", "count", "number"]
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    collection: str
    count: int
    number: int
    def __init__(self, number: _Optional[int] = ..., count: _Optional[int] = ..., collection: _Optional[str] = ...) -> None: ...

class Target(_message.Message):
    __slots__ = ["allow_partial", "index"]
    ALLOW_PARTIAL_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    allow_partial: bool
    index: str
    def __init__(self, index: _Optional[str] = ..., allow_partial: bool = ...) -> None: ...

class Tolerance(_message.Message):
    __slots__ = ["edits", "exact_end", "exact_start", "ignore_case", "iupac", "mismatches"]
    EDITS_FIELD_NUMBER: _ClassVar[int]
    EXACT_END_FIELD_NUMBER: _ClassVar[int]
    EXACT_START_FIELD_NUMBER: _ClassVar[int]
    IGNORE_CASE_FIELD_NUMBER: _ClassVar[int]
    IUPAC_FIELD_NUMBER: _ClassVar[int]
    MISMATCHES_FIELD_NUMBER: _ClassVar[int]
    edits: int
    exact_end: int
    exact_start: int
    ignore_case: bool
    iupac: bool
    mismatches: int
    def __init__(self, mismatches: _Optional[int] = ..., edits: _Optional[int] = ..., iupac: bool = ..., ignore_case: bool = ..., exact_start: _Optional[int] = ..., exact_end: _Optional[int] = ...) -> None: ...

class IndexKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

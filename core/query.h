// The arguments and results of queries. Coordinates are 0-based, half-open and forward.
#ifndef RIF_CORE_QUERY_H_
#define RIF_CORE_QUERY_H_

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace rif {

class ThreadPool;

inline constexpr uint64_t kNoLimit = std::numeric_limits<uint64_t>::max();

using Patterns = std::span<const std::string_view>;

// Shell patterns, in which "*" also matches "/". A query sees only the documents whose names match
// one of them, or all if there are none.
using DocumentGlobs = std::span<const std::string>;

// How far a match may differ from its pattern. The default is exact search.
struct Tolerance {
  uint32_t mismatches = 0;  // Substitutions alone. At most one of these two is set.
  // Substitutions, insertions and deletions. A stretch of text within this distance is a hit unless
  // a better one starts or ends where it does. Better is nearer, then with fewer gaps, then
  // shorter.
  uint32_t edits = 0;
  bool iupac = false;        // A code matches each letter whose bases it includes.
  bool ignore_case = false;  // Of ASCII letters.
  uint32_t exact_start = 0;  // So many of the pattern's first letters must match.
  uint32_t exact_end = 0;    // And of its last.

  uint32_t errors() const { return mismatches | edits; }
  bool exact() const { return errors() == 0 && !iupac && !ignore_case; }
};

// How to run a query.
struct Execution {
  // Shares large work among these threads; null keeps it on the calling one.
  ThreadPool* pool = nullptr;
  // Polled about once a millisecond, from any thread. An error ends the query with that status.
  std::function<absl::Status()> checkpoint = nullptr;
  // A query that would walk more hits in all, or sort more of one pattern, fails at once with
  // ResourceExhausted.
  uint64_t max_hits = kNoLimit;
  uint64_t max_sorted_hits = kNoLimit;
  // So does an inexact search, once one pattern has taken more steps through the index, or its
  // distinct matches more bytes. Earlier patterns may have been answered by then. A long pattern
  // may take these steps for each 100 letters, up to 10,000.
  uint64_t max_search_steps = 100'000'000;
  uint64_t max_match_bytes = 256 << 20;
};

// Receives results in request order, in chunks of bounded size, on the calling thread. A chunk is
// valid only during the call. An error ends the query with that status.
template <typename Chunk>
using Sink = absl::FunctionRef<absl::Status(const Chunk&)>;

// Consecutive rows of a chunk that belong to one pattern. Every pattern has a group, even with no
// rows, and may continue in later chunks.
struct Group {
  uint64_t pattern = 0;
  uint64_t size = 0;   // Rows in this chunk.
  uint64_t total = 0;  // The pattern's rows in all, whatever the limit.
};

// Places in the collection, as columns.
struct Hits {
  std::span<const uint64_t> documents;  // Empty for a graph.
  std::span<const uint64_t> offsets;    // Vertex numbers for a graph.
  std::span<const uint8_t> reverse;     // Empty unless both strands were searched.
};

struct CountOptions {
  bool both_strands = false;
  DocumentGlobs in = {};  // Needs the part for locating, and takes as long.
  Tolerance tolerance = {};
};

struct LocateOptions {
  bool both_strands = false;
  uint64_t limit = kNoLimit;  // Hits for each pattern; 0 gives the totals alone.
  bool sort = false;          // By document, offset and strand; holds 16 bytes a hit of a pattern.
  DocumentGlobs in = {};      // The limit and the totals apply after it.
  Tolerance tolerance = {};   // Unless sorted, a pattern's nearest hits come first.
  bool cigars = false;
};

struct HitChunk {
  std::span<const Group> groups;
  Hits hits;
};

// How a pattern, or on the reverse strand its reverse complement, lies on the forward text.
struct Alignment {
  uint64_t length = 0;  // Of the text.
  uint32_t distance = 0;
  // These two are set only if CIGARs were asked for.
  std::string cigar = {};     // As in SAM, with M, I and D.
  uint32_t sam_distance = 0;  // SAM's NM, which also counts each N and each code against a base.
};

// Many hits share an alignment. Both columns are empty for an exact search.
struct AlignedChunk : HitChunk {
  std::span<const uint32_t> alignment_of_hit = {};
  std::span<const Alignment> alignments = {};
};

struct AlleleOptions : CountOptions {
  uint64_t limit = kNoLimit;  // Rows for each pattern.
};

// A distinct string that matches a pattern, read in the pattern's direction.
struct Allele {
  std::string text;
  uint32_t distance = 0;
  uint64_t occurrences = 0;
};

// The most frequent first, and equals by text.
struct AlleleChunk {
  std::span<const Group> groups;
  std::span<const Allele> alleles;
};

struct TallyOptions {
  bool both_strands = false;
  bool by_source = false;
  bool by_sample = false;  // See Index::SampleName.
  bool all = false;        // Rows with no occurrences too.
  DocumentGlobs in = {};
  Tolerance tolerance = {};
};

// A row for each document or source that has the pattern, ascending. Samples are ordered by name,
// and each is given as one of its documents.
struct TallyChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> total_occurrences;  // One for each group.
  std::span<const uint64_t> documents;
  std::span<const uint64_t> occurrences;
};

struct Region {
  uint64_t document = 0;
  uint64_t start = 0;
  uint64_t end = 0;
  bool reverse_complement = false;
};

// Every region has a piece, even if empty. The pieces of a region add up to its text.
struct TextPiece {
  uint64_t region = 0;
  std::string_view text;
};
using TextChunk = std::span<const TextPiece>;

struct MatchOptions {
  bool both_strands = false;
  bool positions = false;
};

// A row for each query offset.
struct MatchChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> lengths;
  Hits hits;  // With `positions`, one for each row; all zero where the length is 0.
};

struct MemOptions {
  bool both_strands = false;
  uint64_t min_length = 1;
  uint64_t max_positions = 0;
};

// A row for each substring of a query, ascending by start.
struct SubstringChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> starts;
  std::span<const uint64_t> ends;
  std::span<const uint64_t> counts;  // For MEMs.
  Hits hits;                         // For MEMs: min(count, max_positions) for each row.
};

// Each is written from its 5' end, in IUPAC codes.
struct PrimerPair {
  std::string_view forward;
  std::string_view reverse;
};

struct AmpliconOptions {
  uint32_t mismatches = 0;  // For each primer.
  uint32_t exact_end = 0;   // So many letters at each 3' end must match.
  uint64_t max_length = 5000;
  uint64_t limit = kNoLimit;  // Products for each pair: the first.
  DocumentGlobs in = {};
};

// From a site of one primer to a site of the other that faces it, with both. It is a reverse
// complement if the reverse primer is the one on the left.
struct Amplicon {
  Region region;
  uint32_t mismatches = 0;  // Of both primers.
};

// A pair's products are ordered by document, start, end and strand.
struct AmpliconChunk {
  std::span<const Group> groups;
  std::span<const Amplicon> products;
};

struct CoverOptions {
  bool both_strands = false;
  uint64_t min_length = 31;  // Of the exact matches that count.
  bool by_source = false;
  bool by_sample = false;
  double min_fraction = 0;  // Of the query, that a row must cover.
  bool best = false;        // Only each query's highest rows.
  bool stretches = false;
  DocumentGlobs in = {};
};

// Offsets of a query.
struct QueryStretch {
  uint32_t start = 0;
  uint32_t end = 0;
};

// A row for each document, source or sample that has a match, ordered as in a TallyChunk.
struct CoverChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> documents;
  std::span<const uint64_t> covered;  // How many of the query's offsets lie in its matches.
  // If asked for, which those are. A row's stretches ascend, and do not touch.
  std::span<const std::span<const QueryStretch>> stretches;
};

struct GrepOptions {
  bool ignore_case = false;     // Of ASCII letters.
  bool words = false;           // Only hits with no ASCII letter, digit or "_" on either side.
  bool documents_only = false;  // One row for each document, with no number and no text.
  uint64_t before = 0;          // Lines of context.
  uint64_t after = 0;
  uint64_t max_line_bytes = 1 << 16;  // A longer line is cut, so that its first hit shows.
  DocumentGlobs in = {};
};

// A line ends at a line feed, which is no part of it, or with its document.
struct GrepLine {
  uint64_t document = 0;
  uint64_t number = 0;   // From 1.
  bool matches = false;  // Otherwise it is context.
  std::string_view text = {};
  uint64_t cut_before = 0;  // Bytes of the line that are left out.
  uint64_t cut_after = 0;
};
// By document and number.
using GrepChunk = std::span<const GrepLine>;

}  // namespace rif

#endif  // RIF_CORE_QUERY_H_

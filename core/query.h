// The arguments and results of the queries in core/index.h.
//
// Offsets count from 0, a stretch ends before its `end`, and both are on the forward strand even
// for a hit on the reverse one. A *document* is one record, line or file of the collection. Its
// *source* is the input file that it came from, and its *sample* is the first part of its name.
//
// A `limit` here is a plain number: 0 gives no rows, and kNoLimit gives all. In the client library
// and in rif.proto it is different: there a limit of 0 means all.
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
#include "core/defaults.h"

namespace rif {

class ThreadPool;

inline constexpr uint64_t kNoLimit = std::numeric_limits<uint64_t>::max();

using Patterns = std::span<const std::string_view>;

// Shell patterns, in which "*" also matches "/". A query sees only the documents whose names match
// one of them, or all if there are none.
using DocumentGlobs = std::span<const std::string>;

// How far a match may differ from its pattern. The default is exact search. Set `mismatches` or
// `edits`, but not both.
struct Tolerance {
  // The most letters that may be substituted.
  uint32_t mismatches = 0;
  // The most letters that may be substituted, inserted or deleted. Several overlapping stretches of
  // the text are then usually near enough. One of them is a hit unless a better one starts or ends
  // where it does. The better has fewer edits; among equals, fewer gaps; and then it is shorter.
  uint32_t edits = 0;
  // An IUPAC code in the pattern matches each letter whose bases it includes, and that is no error.
  bool iupac = false;
  // ASCII letters match in either case.
  bool ignore_case = false;
  // This many letters at the start and at the end of the pattern must match without an error.
  uint32_t exact_start = 0;
  uint32_t exact_end = 0;

  uint32_t errors() const { return mismatches | edits; }
  bool exact() const { return errors() == 0 && !iupac && !ignore_case; }
};

// How to run a query.
struct Execution {
  // The threads among which large work is shared. If null, all runs on the calling thread.
  ThreadPool* pool = nullptr;
  // Called about once a millisecond, from any thread. If it returns an error, the query ends with
  // that status. Use it for deadlines and cancellation.
  std::function<absl::Status()> checkpoint = nullptr;
  // The most hits that the query may go through, for all its patterns together. One that needs more
  // fails with ResourceExhausted before it gives any result.
  uint64_t max_hits = kNoLimit;
  // The same for the hits of one pattern that must be sorted.
  uint64_t max_sorted_hits = kNoLimit;
  // The most steps through the index that an inexact search may take for one pattern. A longer
  // pattern gets more: one such budget for each 100 letters, counting at most 10,000 letters.
  // Beyond it the query fails with ResourceExhausted, perhaps after it has answered earlier
  // patterns.
  uint64_t max_search_steps = 100'000'000;
  // The same for the memory that one pattern's distinct matches take.
  uint64_t max_match_bytes = 256 << 20;
};

// Receives results in request order, in chunks of bounded size, on the calling thread. A chunk is
// valid only during the call. An error ends the query with that status.
template <typename Chunk>
using Sink = absl::FunctionRef<absl::Status(const Chunk&)>;

// A chunk holds its rows as columns, and its groups tell which rows belong to which pattern. The
// first group has the first `size` rows, and so on. Every pattern has a group, even if it has no
// rows. A pattern with many rows has another group in each chunk that they reach.
struct Group {
  uint64_t pattern = 0;  // Its place in the request.
  uint64_t size = 0;     // Rows in this chunk.
  uint64_t total = 0;    // The pattern's rows in all, whatever the limit.
};

// Places in the collection, as columns.
struct Hits {
  std::span<const uint64_t> documents;  // Empty for a graph.
  std::span<const uint64_t> offsets;    // Vertex numbers for a graph.
  std::span<const uint8_t> reverse;     // Empty unless both strands were searched.
};

struct CountOptions {
  // Also search for each pattern's reverse complement. This needs an index of nucleotides.
  bool both_strands = false;
  // Counting within some documents locates every hit, so it needs that feature and takes as long.
  DocumentGlobs in = {};
  Tolerance tolerance = {};
};

struct LocateOptions {
  bool both_strands = false;
  // The most hits to give for each pattern. With 0 there are none, and the groups have the totals.
  uint64_t limit = kNoLimit;
  // Order a pattern's hits by document, offset and strand. That holds 16 bytes for each of them.
  // Otherwise they come in an order that follows the index, those with the fewest errors first.
  bool sort = false;
  // The limit and the totals count only the hits in these documents.
  DocumentGlobs in = {};
  Tolerance tolerance = {};
  // Give each Alignment its CIGAR.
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

// Many hits share an alignment, so each has a number that points into `alignments`. Both columns
// are empty for an exact search.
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

// A pattern's most frequent allele comes first. Those that are equally frequent are ordered by
// text.
struct AlleleChunk {
  std::span<const Group> groups;
  std::span<const Allele> alleles;
};

struct TallyOptions {
  bool both_strands = false;
  // Give a row for each source, or for each sample (see Index::SampleName), instead of each
  // document.
  bool by_source = false;
  bool by_sample = false;
  // Also give the rows that have no occurrence.
  bool all = false;
  DocumentGlobs in = {};
  Tolerance tolerance = {};
};

// A row for each document that has the pattern, ordered by number. With `by_source`, `documents`
// holds the numbers of sources. With `by_sample` the rows are ordered by the samples' names, and
// `documents` holds one document of each.
struct TallyChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> total_occurrences;  // One for each group.
  std::span<const uint64_t> documents;
  std::span<const uint64_t> occurrences;
};

// The letters from `start` up to `end` of a document.
struct Region {
  uint64_t document = 0;
  uint64_t start = 0;
  uint64_t end = 0;
  bool reverse_complement = false;
};

// A long region comes in several pieces, which together are its text. An empty region has one empty
// piece.
struct TextPiece {
  uint64_t region = 0;  // Its place in the request.
  std::string_view text;
};
using TextChunk = std::span<const TextPiece>;

struct MatchOptions {
  bool both_strands = false;
  bool positions = false;  // Also give one place where each match occurs.
};

// A row for each offset of a query, with the length of the longest match that starts there.
struct MatchChunk {
  std::span<const Group> groups;
  std::span<const uint64_t> lengths;
  Hits hits;  // With `positions`, one for each row; all zero where the length is 0.
};

struct MemOptions {
  bool both_strands = false;
  uint64_t min_length = 1;     // Shorter matches are left out.
  uint64_t max_positions = 0;  // The most places to give for each match.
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
  uint32_t mismatches = 0;                        // For each primer.
  uint32_t exact_end = 0;                         // So many letters at each 3' end must match.
  uint64_t max_length = kDefaultLongestAmplicon;  // Of a product, with its primers.
  uint64_t limit = kNoLimit;                      // The most products to give for each pair.
  DocumentGlobs in = {};
};

// A product of PCR. It reaches from a site of one primer to a site of the other that faces it, and
// includes both. Its region is a reverse complement if the reverse primer is the one on the left.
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
  // Only exact matches of at least this length count.
  uint64_t min_length = kDefaultCoverMatch;
  // As in TallyOptions.
  bool by_source = false;
  bool by_sample = false;
  // Leave out the rows that cover less than this share of the query.
  double min_fraction = 0;
  // Give only the rows that cover the most of each query.
  bool best = false;
  // Also tell which stretches of the query each row covers.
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
  uint64_t before = 0;          // Lines of context before each matching line,
  uint64_t after = 0;           // and after it.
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
// The lines are ordered by document and number.
using GrepChunk = std::span<const GrepLine>;

}  // namespace rif

#endif  // RIF_CORE_QUERY_H_

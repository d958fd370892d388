// An index file, mapped and ready for queries. core/build.h writes such files, and core/query.h has
// the queries' options and results. For example:
//
//   absl::StatusOr<std::unique_ptr<rif::Index>> index = rif::Index::Open("genomes.rif");
//   if (!index.ok()) return index.status();
//   const std::string_view patterns[] = {"GATTACA", "ACGT"};
//   uint64_t counts[2];
//   return (*index)->Count(patterns, /*both_strands=*/true, counts);
//
// Pass many patterns in one call where you can. They are searched side by side, which is several
// times as fast as one after another.
#ifndef RIF_CORE_INDEX_H_
#define RIF_CORE_INDEX_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/index_info.h"
#include "core/query.h"

namespace rif {

struct OpenOptions {
  // Reads the whole file to check its checksums and references, which also warms it. Without this
  // opening is instant, and a damaged file may give wrong answers, though never a crash.
  bool verify = true;
  // The threads among which that reading is shared, or null.
  ThreadPool* pool = nullptr;
};

// An Index never changes, and any number of threads may use it at once.
//
// A query fails before it gives any result if a pattern is empty (InvalidArgument), or if the index
// lacks a feature that it needs (FailedPrecondition). It fails with Unavailable if the file is
// overwritten or truncated, and no result that was read from a changed file reaches the caller.
class Index {
 public:
  // Fails with DataLoss if the file is damaged or no index, and with Unimplemented if it is of a
  // newer format. The first call installs
  // a SIGBUS handler, which passes faults outside index files on to the previous one.
  static absl::StatusOr<std::unique_ptr<Index>> Open(const std::string& path,
                                                     const OpenOptions& options = {});
  ~Index();

  const IndexInfo& info() const;

  // Fails with Unavailable once the file has been changed in place. Replacing it by a rename is
  // harmless. Call this after reading names or lengths, since those methods cannot fail.
  absl::Status CheckUnchanged() const;

  // Checks that the tables agree with each other. Slower than opening.
  absl::Status Verify(const Execution& execution = {}) const;

  // Documents are numbered from 0 in the order of the input. Sources are the input files, and have
  // the same numbers in every shard.
  std::string DocumentName(uint64_t document) const;
  uint64_t DocumentLength(uint64_t document) const;
  std::optional<uint64_t> FindDocument(std::string_view name) const;
  // The name most like `name`, for error messages.
  std::string NearestDocumentName(std::string_view name) const;
  std::string SourceName(uint64_t source) const;
  uint64_t SourceCount() const;
  uint64_t DocumentSource(uint64_t document) const;
  // A FASTA or FASTQ record's whole header, without the ">" or "@". For any other document, and in
  // a file of release 1.0, it is the name.
  std::string DocumentHeader(uint64_t document) const;
  // What follows the header's first word.
  std::string DocumentDescription(uint64_t document) const;
  // The document's name up to its first "#", or in an index of files its first "/". A name that
  // starts with that character is its own sample.
  std::string SampleName(uint64_t document) const;
  // The names of a graph's vertices, whose numbers Locate gives.
  absl::StatusOr<std::vector<std::string>> VertexNames(std::span<const uint64_t> vertices) const;

  // Sets counts[i] to the number of occurrences of patterns[i]. Occurrences may overlap, but none
  // spans two documents.
  absl::Status Count(Patterns patterns, bool both_strands, std::span<uint64_t> counts,
                     const Execution& execution = {}) const;

  // The same within some documents, or with errors.
  absl::Status CountMatches(Patterns patterns, const CountOptions& options,
                            std::span<uint64_t> counts, const Execution& execution = {}) const;

  // Gives the document and offset of each occurrence.
  absl::Status Locate(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                      const Execution& execution = {}) const;

  // The same, with the length and distance of each inexact hit.
  absl::Status LocateAligned(Patterns patterns, const LocateOptions& options,
                             Sink<AlignedChunk> sink, const Execution& execution = {}) const;

  // Gives the distinct strings that match each pattern, and how often each occurs.
  absl::Status FindAlleles(Patterns patterns, const AlleleOptions& options, Sink<AlleleChunk> sink,
                           const Execution& execution = {}) const;

  // As Locate, for the exact hits at offset 0: one for each document that starts with the pattern.
  // With a limit of 0 it works on every text index.
  absl::Status SearchPrefix(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                            const Execution& execution = {}) const;

  // Gives the documents that have each pattern, and how often.
  absl::Status CountByDocument(Patterns patterns, const TallyOptions& options,
                               Sink<TallyChunk> sink, const Execution& execution = {}) const;

  // Gives the text of each region. Fails with OutOfRange unless all lie within their documents.
  absl::Status Extract(std::span<const Region> regions, Sink<TextChunk> sink,
                       const Execution& execution = {}) const;

  // Gives the text of every document, in order. A piece's `region` is its document's number.
  absl::Status Decompress(Sink<TextChunk> sink, const Execution& execution = {}) const;

  // The same with the lower case of the input, if the index has kept it.
  absl::Status DecompressOriginal(Sink<TextChunk> sink, const Execution& execution = {}) const;

  // For each offset of a query, gives the length of the longest string that starts there and occurs
  // in the collection.
  absl::Status MatchingStatistics(Patterns queries, const MatchOptions& options,
                                  Sink<MatchChunk> sink, const Execution& execution = {}) const;

  // Gives the maximal exact matches: the substrings of a query that occur in the collection, and
  // would not if they were extended at either end.
  absl::Status FindMems(Patterns queries, const MemOptions& options, Sink<SubstringChunk> sink,
                        const Execution& execution = {}) const;

  // Gives the shortest novel substrings of a query: each occurs nowhere in the collection, but
  // would without its first letter, and would without its last.
  absl::Status FindNovel(Patterns queries, bool both_strands, Sink<SubstringChunk> sink,
                         const Execution& execution = {}) const;

  // Gives the products that PCR with each pair of primers would make.
  absl::Status FindAmplicons(std::span<const PrimerPair> pairs, const AmpliconOptions& options,
                             Sink<AmpliconChunk> sink, const Execution& execution = {}) const;

  // Tells how much of each query each document has, counting only exact matches that are long
  // enough.
  absl::Status Cover(Patterns queries, const CoverOptions& options, Sink<CoverChunk> sink,
                     const Execution& execution = {}) const;

  // Gives each line that has any of the patterns, once.
  absl::Status Grep(Patterns patterns, const GrepOptions& options, Sink<GrepChunk> sink,
                    const Execution& execution = {}) const;

 private:
  struct State;
  explicit Index(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace rif

#endif  // RIF_CORE_INDEX_H_

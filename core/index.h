// An index file, mapped and ready for queries.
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
  ThreadPool* pool = nullptr;
};

// Immutable and thread-safe. Queries fail with InvalidArgument for an empty pattern and with
// FailedPrecondition for what this index cannot answer, in both cases before any result. If the
// file is overwritten or truncated they fail with Unavailable; no result read from a changed file
// reaches the caller.
class Index {
 public:
  // DataLoss for a damaged or foreign file, Unimplemented for a newer one. The first call installs
  // a SIGBUS handler, which passes faults outside index files on to the previous one.
  static absl::StatusOr<std::unique_ptr<Index>> Open(const std::string& path,
                                                     const OpenOptions& options = {});
  ~Index();

  const IndexInfo& info() const;

  // Unavailable once the file has been changed in place; replacing it by rename is harmless. Call
  // this after reading names or lengths, which cannot fail by themselves.
  absl::Status CheckUnchanged() const;

  // Checks that the tables agree with each other. Slower than opening.
  absl::Status Verify(const Execution& execution = {}) const;

  // Documents count from 0 in input order. Sources are the input files, the same in every shard.
  std::string DocumentName(uint64_t document) const;
  uint64_t DocumentLength(uint64_t document) const;
  std::optional<uint64_t> FindDocument(std::string_view name) const;
  // The name most like `name`, for error messages.
  std::string NearestDocumentName(std::string_view name) const;
  std::string SourceName(uint64_t source) const;
  uint64_t SourceCount() const;
  uint64_t DocumentSource(uint64_t document) const;
  // A record's whole header, without its mark. The name, for other documents and in files of
  // release 1.0.
  std::string DocumentHeader(uint64_t document) const;
  // What follows the header's first word.
  std::string DocumentDescription(uint64_t document) const;
  // The document's name up to its first "#", or in an index of files its first "/". It is the whole
  // name if that starts with the mark.
  std::string SampleName(uint64_t document) const;
  absl::StatusOr<std::vector<std::string>> VertexNames(std::span<const uint64_t> vertices) const;

  // `counts` has an entry for each pattern.
  absl::Status Count(Patterns patterns, bool both_strands, std::span<uint64_t> counts,
                     const Execution& execution = {}) const;

  // The same within some documents, or with errors.
  absl::Status CountMatches(Patterns patterns, const CountOptions& options,
                            std::span<uint64_t> counts, const Execution& execution = {}) const;

  absl::Status Locate(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                      const Execution& execution = {}) const;

  // The same, with the length and distance of each inexact hit.
  absl::Status LocateAligned(Patterns patterns, const LocateOptions& options,
                             Sink<AlignedChunk> sink, const Execution& execution = {}) const;

  absl::Status FindAlleles(Patterns patterns, const AlleleOptions& options, Sink<AlleleChunk> sink,
                           const Execution& execution = {}) const;

  // As Locate, for the exact hits at offset 0: one for each document that starts with the pattern.
  // With a limit of 0 it works on every text index.
  absl::Status SearchPrefix(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                            const Execution& execution = {}) const;

  absl::Status CountByDocument(Patterns patterns, const TallyOptions& options,
                               Sink<TallyChunk> sink, const Execution& execution = {}) const;

  // OutOfRange unless each region lies within its document.
  absl::Status Extract(std::span<const Region> regions, Sink<TextChunk> sink,
                       const Execution& execution = {}) const;

  // Every document in order; a piece's region is its document's number.
  absl::Status Decompress(Sink<TextChunk> sink, const Execution& execution = {}) const;

  // The same with the lower case of the input, if the index has kept it.
  absl::Status DecompressOriginal(Sink<TextChunk> sink, const Execution& execution = {}) const;

  absl::Status MatchingStatistics(Patterns queries, const MatchOptions& options,
                                  Sink<MatchChunk> sink, const Execution& execution = {}) const;

  // The matches that no longer match contains.
  absl::Status FindMems(Patterns queries, const MemOptions& options, Sink<SubstringChunk> sink,
                        const Execution& execution = {}) const;

  // The substrings that occur nowhere though all their own substrings do.
  absl::Status FindNovel(Patterns queries, bool both_strands, Sink<SubstringChunk> sink,
                         const Execution& execution = {}) const;

  // The products of PCR with each pair.
  absl::Status FindAmplicons(std::span<const PrimerPair> pairs, const AmpliconOptions& options,
                             Sink<AmpliconChunk> sink, const Execution& execution = {}) const;

  // How much of each query each document has, in exact matches of some length.
  absl::Status Cover(Patterns queries, const CoverOptions& options, Sink<CoverChunk> sink,
                     const Execution& execution = {}) const;

  // The lines that have any of the patterns, each once.
  absl::Status Grep(Patterns patterns, const GrepOptions& options, Sink<GrepChunk> sink,
                    const Execution& execution = {}) const;

 private:
  struct Parts;
  explicit Index(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace rif

#endif  // RIF_CORE_INDEX_H_

// The C++ client of rifd.
#ifndef RIF_CLIENT_LIB_CLIENT_H_
#define RIF_CLIENT_LIB_CLIENT_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/time/clock.h"
#include "client/lib/results.h"
#include "client/lib/rpc.h"
#include "proto/cpp/query_service.h"
#include "proto/cpp/remote_service.h"

namespace rif::client {

struct ClientOptions {
  std::string index = {};      // May be empty when only one is served.
  bool allow_partial = false;  // At a gateway, accept answers that lack lost shards.
  absl::Duration timeout = absl::InfiniteDuration();  // For each call, with its retries.
  // A query is cut into calls of at most this many items and about this many bytes, and this many
  // of them are in flight at once.
  size_t batch_items = 4096;
  size_t batch_bytes = size_t{1} << 20;
  int calls_in_flight = 4;
};

// These mirror the fields of the requests, which rif.proto describes.
struct Tolerance {
  uint32_t mismatches = 0;
  uint32_t edits = 0;
  bool iupac = false;
  bool ignore_case = false;
  uint32_t exact_start = 0;
  uint32_t exact_end = 0;
};
struct CountOptions {
  bool both_strands = false;
  std::vector<std::string> document_globs = {};
  std::optional<Tolerance> tolerance = {};
};
struct AlleleOptions {
  bool both_strands = false;
  std::vector<std::string> document_globs = {};
  std::optional<Tolerance> tolerance = {};
  uint64_t limit = 0;
};
struct LocateOptions {
  bool both_strands = false;
  uint64_t limit = 0;
  bool sort = false;
  uint64_t context = 0;
  std::vector<std::string> document_globs = {};
  std::optional<Tolerance> tolerance = {};
  bool cigars = false;
};
struct CountByDocumentOptions {
  bool both_strands = false;
  bool by_source = false;
  bool by_sample = false;
  bool include_zeros = false;
  std::vector<std::string> document_globs = {};
  std::optional<Tolerance> tolerance = {};
};
struct PrefixOptions {
  bool both_strands = false;
  bool count_only = false;
  uint64_t limit = 0;
};
struct MatchOptions {
  bool both_strands = false;
  bool positions = false;
};
struct MemOptions {
  bool both_strands = false;
  uint64_t min_length = 1;
  uint64_t max_positions = 0;
};
struct PrimerPair {
  std::string forward;
  std::string reverse;
};
struct AmpliconOptions {
  uint32_t mismatches = 0;
  uint32_t exact_end = 0;
  uint64_t max_length = 5000;
  uint64_t limit = 0;
  std::vector<std::string> document_globs = {};
  bool texts = false;
  // Only this many letters at each primer's 3' end bind, and the rest is a tail. 0 means all.
  uint64_t anneal = 0;
};
inline std::string AnnealingPart(const std::string& primer, uint64_t anneal) {
  return anneal == 0 || anneal >= primer.size() ? primer : primer.substr(primer.size() - anneal);
}
struct CoverOptions {
  bool both_strands = false;
  uint64_t min_length = 31;
  bool by_source = false;
  bool by_sample = false;
  double min_fraction = 0;
  bool best = false;
  std::vector<std::string> document_globs = {};
  bool stretches = false;
};
struct GrepOptions {
  bool ignore_case = false;
  bool words = false;
  bool documents_only = false;
  uint64_t before = 0;
  uint64_t after = 0;
  uint64_t limit = 0;
  std::vector<std::string> document_globs = {};
  bool collapse = false;
  uint64_t max_line_bytes = 0;
};

// Thread-safe, and cheap to copy: copies share connections. Each method blocks until it has the
// whole answer, and fails as a whole.
class Client {
 public:
  using Patterns = std::span<const std::string>;

  // `addresses` is HOST:PORT or unix:PATH, or several replicas joined by commas. Nothing is sent
  // before the first query.
  static absl::StatusOr<Client> Connect(const std::string& addresses, ClientOptions options = {},
                                        const ConnectOptions& connection = {});

  explicit Client(std::shared_ptr<QueryService> service, ClientOptions options = {})
      : service_(std::move(service)), options_(std::move(options)) {}

  const ClientOptions& options() const { return options_; }

  absl::StatusOr<std::vector<v1::IndexInfo>> ListIndexes() const;
  absl::StatusOr<Results<Document>> ListDocuments() const;
  // With their sources and descriptions.
  absl::StatusOr<Results<DetailedDocument>> DescribeDocuments() const;
  absl::StatusOr<Results<uint64_t>> Count(Patterns patterns, bool both_strands = false) const;
  // The same within some documents, or with errors.
  absl::StatusOr<Results<uint64_t>> CountMatches(Patterns patterns,
                                                 const CountOptions& options) const;
  absl::StatusOr<Results<Located>> Locate(Patterns patterns,
                                          const LocateOptions& options = {}) const;
  // The same with each hit's length and distance, which an inexact search needs.
  absl::StatusOr<Results<Aligned>> LocateAligned(Patterns patterns,
                                                 const LocateOptions& options) const;
  absl::StatusOr<Results<Alleles>> FindAlleles(Patterns patterns,
                                               const AlleleOptions& options) const;
  absl::StatusOr<Results<Extracted>> Extract(std::span<const v1::Region> regions) const;
  absl::StatusOr<Results<std::vector<DocumentCount>>> CountByDocument(
      Patterns patterns, const CountByDocumentOptions& options = {}) const;
  absl::StatusOr<Results<Prefixed>> SearchPrefix(Patterns patterns,
                                                 const PrefixOptions& options = {}) const;
  absl::StatusOr<Results<MatchLengths>> MatchingStatistics(Patterns queries,
                                                           const MatchOptions& options = {}) const;
  absl::StatusOr<Results<std::vector<Substring>>> FindMems(Patterns queries,
                                                           const MemOptions& options = {}) const;
  absl::StatusOr<Results<std::vector<Substring>>> FindNovel(Patterns queries,
                                                            bool both_strands = false) const;
  absl::StatusOr<Results<Amplified>> FindAmplicons(std::span<const PrimerPair> pairs,
                                                   const AmpliconOptions& options = {}) const;
  absl::StatusOr<Results<std::vector<DocumentCover>>> Cover(Patterns queries,
                                                            const CoverOptions& options = {}) const;
  // The lines that have any of the patterns, which all go in one call.
  absl::StatusOr<Lines> Grep(Patterns patterns, const GrepOptions& options = {}) const;
  v1::GrepRequest GrepRequestFor(Patterns patterns, const GrepOptions& options) const;

  // A piece of a document. Each has at least one, even if it is empty.
  struct Piece {
    uint64_t document;
    bool is_first;
    std::string_view name;
    std::string_view text;
    v1::IndexKind kind;
  };
  // Streams every document in order. An error from `receive` ends the call.
  absl::StatusOr<Provenance> Decompress(
      absl::FunctionRef<absl::Status(const Piece&)> receive) const;

  // The same with whole headers for names, and in lower case where the index has kept it.
  absl::StatusOr<Provenance> DecompressOriginal(
      absl::FunctionRef<absl::Status(const Piece&)> receive) const;

  // For answers too large to hold: an empty request for this client's index, to fill and Send.
  template <typename Request>
  Request NewRequest() const {
    Request request;
    request.mutable_target()->set_index(options_.index);
    request.mutable_target()->set_allow_partial(options_.allow_partial);
    return request;
  }

  // Makes one call, within the timeout, and passes on its replies as they arrive.
  template <typename Request>
  absl::Status Send(const Request& request, Replies<ResponseTo<Request>> replies,
                    Call call = {}) const {
    call.deadline = std::min(call.deadline, absl::Now() + options_.timeout);
    return (*service_.*Rpc<Request>::kMethod)(call, request, replies);
  }

 private:
  std::shared_ptr<QueryService> service_;
  ClientOptions options_;
};

// Servers name an offending item by its place in their request. This adds where that began.
absl::Status InBatchFrom(size_t first_item, const absl::Status& status);

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_CLIENT_H_

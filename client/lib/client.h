// The C++ client of rifd. For example:
//
//   absl::StatusOr<rif::client::Client> client = rif::client::Client::Connect("localhost:50051");
//   if (!client.ok()) return client.status();
//   const std::string patterns[] = {"GATTACA", "ACGT"};
//   auto counts = client->Count(patterns, /*both_strands=*/true);
//   if (counts.ok()) std::cout << counts->items[0];
//
// Pass many patterns in one call where you can. The client cuts them into batches and keeps several
// in flight, which is far quicker than a call for each.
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
#include "core/defaults.h"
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

// These options are the fields of the requests, and rif.proto describes each. As there, a `limit`
// of 0 means all rows. That differs from core/query.h, where 0 means none.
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
  uint64_t max_length = kDefaultLongestAmplicon;
  uint64_t limit = 0;
  std::vector<std::string> document_globs = {};
  bool texts = false;
  // Only this many letters at each primer's 3' end bind, and the rest is a tail. 0 means all.
  uint64_t anneal = 0;
};
// The letters of `primer` that bind under AmpliconOptions::anneal.
inline std::string AnnealingPart(const std::string& primer, uint64_t anneal) {
  return anneal == 0 || anneal >= primer.size() ? primer : primer.substr(primer.size() - anneal);
}
struct CoverOptions {
  bool both_strands = false;
  uint64_t min_length = kDefaultCoverMatch;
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

// A Client is thread-safe and cheap to copy, and copies share their connections. Each method blocks
// until it has the whole answer, or fails as a whole. Its Results have an item for each pattern,
// query, pair or region that it was given, in the same order.
class Client {
 public:
  using Patterns = std::span<const std::string>;

  // `addresses` is HOST:PORT or unix:PATH, or several replicas joined by commas. Nothing is sent
  // before the first query.
  static absl::StatusOr<Client> Connect(const std::string& addresses, ClientOptions options = {},
                                        const ConnectOptions& connection = {});

  // A client of any QueryService, such as one in the same process.
  explicit Client(std::shared_ptr<QueryService> service, ClientOptions options = {})
      : service_(std::move(service)), options_(std::move(options)) {}

  const ClientOptions& options() const { return options_; }

  // Every index that the server has.
  absl::StatusOr<std::vector<v1::IndexInfo>> ListIndexes() const;
  // The name and length of every document.
  absl::StatusOr<Results<Document>> ListDocuments() const;
  // The same with their sources and descriptions.
  absl::StatusOr<Results<DetailedDocument>> DescribeDocuments() const;
  // How often each pattern occurs.
  absl::StatusOr<Results<uint64_t>> Count(Patterns patterns, bool both_strands = false) const;
  // The same within some documents, or with errors.
  absl::StatusOr<Results<uint64_t>> CountMatches(Patterns patterns,
                                                 const CountOptions& options) const;
  // Where each pattern occurs.
  absl::StatusOr<Results<Located>> Locate(Patterns patterns,
                                          const LocateOptions& options = {}) const;
  // The same with each hit's length and distance, which an inexact search needs.
  absl::StatusOr<Results<Aligned>> LocateAligned(Patterns patterns,
                                                 const LocateOptions& options) const;
  // The distinct strings that match each pattern, and how often each occurs.
  absl::StatusOr<Results<Alleles>> FindAlleles(Patterns patterns,
                                               const AlleleOptions& options) const;
  // The text of each region.
  absl::StatusOr<Results<Extracted>> Extract(std::span<const v1::Region> regions) const;
  // The documents that have each pattern, and how often.
  absl::StatusOr<Results<std::vector<DocumentCount>>> CountByDocument(
      Patterns patterns, const CountByDocumentOptions& options = {}) const;
  // The documents that start with each pattern.
  absl::StatusOr<Results<Prefixed>> SearchPrefix(Patterns patterns,
                                                 const PrefixOptions& options = {}) const;
  // For each offset of a query, the length of the longest match that starts there.
  absl::StatusOr<Results<MatchLengths>> MatchingStatistics(Patterns queries,
                                                           const MatchOptions& options = {}) const;
  // The maximal exact matches of each query: those that cannot be extended at either end.
  absl::StatusOr<Results<std::vector<Substring>>> FindMems(Patterns queries,
                                                           const MemOptions& options = {}) const;
  // The shortest substrings of each query that occur nowhere in the collection.
  absl::StatusOr<Results<std::vector<Substring>>> FindNovel(Patterns queries,
                                                            bool both_strands = false) const;
  // The products that PCR with each pair of primers would make.
  absl::StatusOr<Results<Amplified>> FindAmplicons(std::span<const PrimerPair> pairs,
                                                   const AmpliconOptions& options = {}) const;
  // How much of each query each document has, counting only exact matches that are long enough.
  absl::StatusOr<Results<std::vector<DocumentCover>>> Cover(Patterns queries,
                                                            const CoverOptions& options = {}) const;
  // The lines that have any of the patterns, which all go in one call.
  absl::StatusOr<Lines> Grep(Patterns patterns, const GrepOptions& options = {}) const;
  // The request that Grep sends, for a caller that wants to Send it and stream the lines.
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

// A server names a bad item by its place in the request, which may be one batch of many. This adds
// to such an error the number of the batch's first item.
absl::Status InBatchFrom(size_t first_item, const absl::Status& status);

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_CLIENT_H_

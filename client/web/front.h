// The routes of `rif web`. docs/http.md describes each.
#ifndef RIF_CLIENT_WEB_FRONT_H_
#define RIF_CLIENT_WEB_FRONT_H_

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/lib/client.h"
#include "client/web/access.h"
#include "client/web/call_places.h"
#include "client/web/fasta/virtual_fasta.h"
#include "client/web/http/server.h"
#include "client/web/metrics.h"

namespace rif::web {

struct FrontOptions {
  std::string version;
  Access access;
  uint64_t max_calls = 64;
  // For each request's client. If it names an index, no other is served.
  client::ClientOptions client;
};

// Thread-safe.
class Front {
 public:
  Front(std::shared_ptr<QueryService> backend, FrontOptions options);

  absl::Status Answer(const Visit& visit);

 private:
  using Work = absl::FunctionRef<absl::Status(std::shared_ptr<QueryService>, client::ClientOptions,
                                              CallPlace&)>;

  // Sets `route` to a word for the metrics.
  absl::Status Dispatch(const Visit& visit, std::string& route);
  absl::Status Route(const Visit& visit, const std::vector<std::string>& steps);
  absl::Status Query(const Visit& visit, const std::string& index, std::string_view verb);
  // `steps` are fasta and INDEX.fa, or fasta, INDEX and IDENTITY.fa.
  absl::Status Fasta(const Visit& visit, const std::vector<std::string>& steps);
  // Does the work for the visitor, if there is room.
  absl::Status WithBackend(const Visit& visit, const std::string& index, Work work);

  const std::shared_ptr<QueryService> backend_;
  const FrontOptions options_;
  const std::string api_description_;
  VirtualFasta fasta_;
  CallPlaces places_{options_.max_calls};
  WebMetrics metrics_;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_FRONT_H_

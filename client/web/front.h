// The routes of `rif web`. docs/http.md describes each.
#ifndef RIF_CLIENT_WEB_FRONT_H_
#define RIF_CLIENT_WEB_FRONT_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/lib/client.h"
#include "client/web/access.h"
#include "client/web/fasta/virtual_fasta.h"
#include "client/web/http/server.h"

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
  using Work =
      absl::FunctionRef<absl::Status(std::shared_ptr<QueryService>, client::ClientOptions)>;

  absl::Status Route(const Visit& visit, const std::vector<std::string>& steps);
  absl::Status Query(const Visit& visit, const std::string& index, std::string_view verb);
  absl::Status Fasta(const Visit& visit, std::string_view file_name);
  // Does the work for the visitor, if there is room.
  absl::Status WithBackend(const Visit& visit, const std::string& index, Work work);

  const std::shared_ptr<QueryService> backend_;
  const FrontOptions options_;
  const std::string api_description_;
  VirtualFasta fasta_;
  std::atomic<uint64_t> calls_ = 0;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_FRONT_H_

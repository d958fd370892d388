// A query verb as HTTP offers it.
#ifndef RIF_CLIENT_WEB_WEB_QUERY_H_
#define RIF_CLIENT_WEB_WEB_QUERY_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/lib/client.h"
#include "client/query_verbs/query_verb.h"
#include "client/web/http/server.h"
#include "client/web/parameters.h"

namespace rif::web {

// Runs once.
class WebQuery {
 public:
  static const std::vector<std::string>& VerbNames();
  static bool Has(std::string_view verb);
  static absl::StatusOr<std::unique_ptr<WebQuery>> For(std::string_view verb);

  explicit WebQuery(std::unique_ptr<QueryVerb> verb);

  VerbHelp Help() const { return verb_->Help(); }
  const Flags& flags() const { return flags_; }

  // Takes the request's parameters, with its body if it is a POST.
  absl::Status Read(const Visit& visit);
  absl::Status Answer(const Visit& visit, std::shared_ptr<QueryService> service,
                      client::ClientOptions options);

 private:
  std::unique_ptr<QueryVerb> verb_;
  Flags flags_;
  Parameters parameters_{flags_};
  bool allow_partial_ = false;
  double timeout_seconds_ = 0;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_WEB_QUERY_H_

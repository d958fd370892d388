// Which requests are let in, and which other sites may read the replies.
#ifndef RIF_CLIENT_WEB_ACCESS_H_
#define RIF_CLIENT_WEB_ACCESS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/web/http/server.h"

namespace rif::web {

struct Access {
  // Beside localhost and IP addresses. In both lists, "*" stands for all.
  std::vector<std::string> hosts;
  std::vector<std::string> origins;

  // Checks them, and brings them into the form that browsers send.
  absl::Status Normalise();

  // Another site can point a name of its own at this address, and its pages could then read our
  // replies as theirs. Their requests bear that name, so unknown names are refused.
  absl::Status CheckHost(const Request& request) const;
  void AddCorsHeaders(const Request& request, Reply& reply) const;
};

// Empty if the request has none.
absl::StatusOr<std::string> BearerToken(const Request& request);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_ACCESS_H_

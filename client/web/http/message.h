// The parts of HTTP messages.
#ifndef RIF_CLIENT_WEB_HTTP_MESSAGE_H_
#define RIF_CLIENT_WEB_HTTP_MESSAGE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rif::web {

// Names with their values, in order. A name may repeat.
using Fields = std::vector<std::pair<std::string, std::string>>;

struct Request {
  std::string method;
  std::string path;   // Still percent-encoded.
  std::string query;  // Likewise.
  Fields fields;      // Their names are in lower case.

  // The first of that name; empty if there is none.
  std::string_view Field(std::string_view name) const {
    for (const auto& [own, value] : fields) {
      if (own == name) return value;
    }
    return "";
  }
};

struct ReplyHead {
  int status = 200;
  Fields fields;
  std::optional<uint64_t> length;  // Of the body, if it is known.
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_MESSAGE_H_

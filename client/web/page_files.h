// The files of the search page, which are built into the program.
#ifndef RIF_CLIENT_WEB_PAGE_FILES_H_
#define RIF_CLIENT_WEB_PAGE_FILES_H_

#include <string_view>

#include "absl/status/status.h"
#include "client/web/http/reply.h"

namespace rif::web {

// `name` is that of a file in client/web/page.
absl::Status SendPageFile(std::string_view name, Reply& reply);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_PAGE_FILES_H_

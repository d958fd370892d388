// The description of the routes, made from the verbs' own flags.
#ifndef RIF_CLIENT_WEB_OPENAPI_H_
#define RIF_CLIENT_WEB_OPENAPI_H_

#include <string>
#include <string_view>

namespace rif::web {

// An OpenAPI 3.0 document, in JSON.
std::string DescribeApi(std::string_view version);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_OPENAPI_H_

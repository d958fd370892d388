// Reads certificates, keys and tokens, the same way for clients and the daemon. No error quotes
// what a file holds.
#ifndef RIF_PROTO_CPP_SECRETS_H_
#define RIF_PROTO_CPP_SECRETS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace rif {

// The empty path gives the empty text.
absl::StatusOr<std::string> ReadPemFile(const std::string& path);

// The lines that are neither blank nor # comments, trimmed.
absl::StatusOr<std::vector<std::string>> ReadTokenFile(const std::string& path,
                                                       bool may_be_empty = false);

// Whether `token` can go into a header.
bool IsValidToken(absl::string_view token);

}  // namespace rif

#endif  // RIF_PROTO_CPP_SECRETS_H_

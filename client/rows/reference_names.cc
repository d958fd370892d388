#include "client/rows/reference_names.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

std::string_view FirstWord(std::string_view name) {
  return name.substr(0, name.find_first_of(" \t\v\f"));
}

// In SAM these mean "none" and "the same".
bool IsReserved(std::string_view word) { return word == "*" || word == "="; }

}  // namespace

absl::StatusOr<ReferenceNames> ReferenceNames::Read(const client::Client& client) {
  ReferenceNames names;
  RIF_RETURN_IF_ERROR(client.Send(
      client.NewRequest<v1::ListDocumentsRequest>(), [&](const v1::ListDocumentsResponse& reply) {
        if (reply.origin().kind() != v1::INDEX_KIND_SEQUENCES)
          return absl::FailedPreconditionError(
              "SAM is for nucleotides, and the index does not hold them");
        for (const std::string& name : reply.names()) names.Add(name);
        return absl::OkStatus();
      }));
  names.words_ = {};
  return names;
}

void ReferenceNames::Add(std::string_view name) {
  const std::string_view word = FirstWord(name);
  are_first_words_ = are_first_words_ && !IsReserved(word) &&
                     std::ranges::none_of(word, absl::ascii_iscntrl) && words_.emplace(word).second;
}

std::string ReferenceNames::For(std::string_view name) const {
  if (are_first_words_) return std::string(FirstWord(name));
  std::string word;
  for (const char byte : name) {
    if (byte == '%' || byte == ' ' || absl::ascii_iscntrl(byte) || IsReserved(name)) {
      absl::StrAppendFormat(&word, "%%%02X", byte);
    } else {
      word += byte;
    }
  }
  return word;
}

}  // namespace rif

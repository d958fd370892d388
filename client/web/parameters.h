// Sets a verb's flags from the query of a URL, and from a JSON object.
#ifndef RIF_CLIENT_WEB_PARAMETERS_H_
#define RIF_CLIENT_WEB_PARAMETERS_H_

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/query_verbs/flags.h"

namespace rif::web {

// What HTTP calls the flag. Empty if it is not offered there.
std::string ParameterName(const Flag& flag);

// Undoes percent-encoding. In a query, + is a space.
absl::StatusOr<std::string> PercentDecoded(std::string_view text, bool is_query);

class Parameters {
 public:
  explicit Parameters(const Flags& flags) : flags_(flags) {}

  absl::Status ReadQuery(std::string_view query);
  // Overwrites `json`. A value is a string, number, boolean or null, or a list of strings.
  absl::Status ReadJson(std::string& json);
  // Call after those.
  absl::Status CheckTogether() const;

  uint64_t values() const { return values_; }

 private:
  class JsonReader;

  absl::StatusOr<const Flag*> Find(std::string_view name) const;
  absl::Status Set(const Flag& flag, const std::string& value);

  const Flags& flags_;
  std::set<const Flag*> seen_;
  std::set<const Flag*> given_;  // Without the switches that are off.
  uint64_t values_ = 0;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_PARAMETERS_H_

// How a verb declares its options, which a command line or an HTTP request then sets.
#ifndef RIF_CLIENT_QUERY_VERBS_FLAGS_H_
#define RIF_CLIENT_QUERY_VERBS_FLAGS_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"

namespace rif {

// An error in how the verb was called, rather than in what it was given.
absl::Status UsageError(const std::string& message);
bool IsUsageError(const absl::Status& status);

// Each takes more memory than the few bytes that it may have in an HTTP request.
inline constexpr uint64_t kMostValuesInARequest = 400'000;

struct Flag {
  // Such as "-o,--output". A name without a dash is a positional argument.
  std::string names;
  std::string value_name;  // Empty for a switch.
  std::string help;
  // Takes each value and returns what it should have been, or nothing if it is good.
  std::function<std::string(const std::string&)> set;
  bool repeated = false;
  bool required = false;
  bool shell_only = false;
  std::vector<std::string> excluded = {};

  std::string LongName() const { return names.substr(names.find(',') + 1); }

  Flag& Required() {
    required = true;
    return *this;
  }
  // For a flag about files or the form of the output, which HTTP does not offer.
  Flag& ShellOnly() {
    shell_only = true;
    return *this;
  }
  Flag& AlsoOverHttp() {
    shell_only = false;
    return *this;
  }
  // `name` must have been declared earlier.
  Flag& Excludes(std::string name) {
    excluded.push_back(std::move(name));
    return *this;
  }
};

struct VerbHelp {
  const char* name;
  const char* summary;
  const char* details;
  const char* example;
};

// The variables given to these methods must outlive it.
class Flags {
 public:
  struct Range {
    uint64_t least = 0;
    uint64_t most = std::numeric_limits<int64_t>::max();
  };

  Flag& Add(Flag flag) { return flags_.emplace_back(std::move(flag)); }
  Flag& Switch(std::string names, bool& value, std::string help);
  // Refuses the empty string, which is nearly always an unset shell variable. It is ShellOnly,
  // since most such flags name a file.
  Flag& Text(std::string names, std::string value_name, std::string& value, std::string help);
  Flag& Texts(std::string name, std::vector<std::string>& values, std::string help);
  // A flag that may be given several times, with one value each.
  Flag& Repeated(std::string name, std::string value_name, std::vector<std::string>& values,
                 std::string help);
  Flag& Number(std::string names, uint64_t& value, Range range, std::string help);
  Flag& Real(std::string names, std::string value_name, double& value, std::string help);
  // `value` becomes the place of the chosen word among `words`, which are joined by '|'.
  Flag& Choice(std::string names, const std::string& words, size_t& value, std::string help);
  Flag& Threads(uint64_t& value);
  Flag& FastaWidth(uint64_t& value);
  Flag& Json(bool& value);

  const std::deque<Flag>& all() const { return flags_; }

 private:
  std::deque<Flag> flags_;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_FLAGS_H_

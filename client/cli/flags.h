// How a verb declares its command line. Only flags.cc includes the parser, which is slow to
// compile.
#ifndef RIF_CLIENT_CLI_FLAGS_H_
#define RIF_CLIENT_CLI_FLAGS_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"

namespace rif::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitUsage = 2;

// An error that ends the program with kExitUsage.
absl::Status UsageError(const std::string& message);
bool IsUsageError(const absl::Status& status);

struct Flag {
  // Such as "-o,--output". A name without a dash is a positional argument.
  std::string names;
  std::string value_name;  // Empty for a switch.
  std::string help;
  // Takes each value and returns what it should have been, or nothing if it is good.
  std::function<std::string(const std::string&)> set;
  bool repeated = false;
  bool required = false;
  std::vector<std::string> excluded = {};

  Flag& Required() {
    required = true;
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

// The variables given to these methods must outlive Parse.
class Flags {
 public:
  struct Range {
    uint64_t least = 0;
    uint64_t most = std::numeric_limits<int64_t>::max();
  };

  Flag& Add(Flag flag) { return flags_.emplace_back(std::move(flag)); }
  Flag& Switch(std::string names, bool& value, std::string help);
  // Refuses the empty string, which is nearly always an unset shell variable.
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

  // Returns an exit status if it printed the help or a usage error instead.
  std::optional<int> Parse(const VerbHelp& verb, std::span<const std::string> arguments) const;

 private:
  std::deque<Flag> flags_;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_FLAGS_H_

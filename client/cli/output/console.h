// Everything that goes to standard error: notes, and a status line if it is a terminal.
#ifndef RIF_CLIENT_CLI_OUTPUT_CONSOLE_H_
#define RIF_CLIENT_CLI_OUTPUT_CONSOLE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/time/time.h"
#include "client/query_verbs/caller.h"

namespace rif::cli {

// Prints "rif: MESSAGE" on a line of its own. Thread-safe.
void Note(std::string_view message);

// Replaces the status line; the empty text removes it. Thread-safe.
void ShowStatusLine(std::string_view text);

// Its results go to standard output, and its notes here.
Caller ShellCaller();

// Shows the phase, rate and time left of long work on the status line. Not thread-safe.
class ProgressMeter {
 public:
  enum class Unit { kBytes, kQueries };

  // Work that `prints_results` shows nothing if they go to a terminal too.
  ProgressMeter(Unit unit, bool prints_results);
  ~ProgressMeter() { ShowStatusLine(""); }

  // `total` is 0 if unknown.
  void Update(std::string_view phase, uint64_t done, uint64_t total = 0);

 private:
  std::string Amount(uint64_t amount) const;

  Unit unit_;
  bool enabled_;
  std::string phase_;
  absl::Time phase_start_;
  uint64_t done_at_start_ = 0;
  absl::Time next_update_;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_OUTPUT_CONSOLE_H_

#include "client/cli/output/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "core/base/mutex.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

constexpr absl::Duration kProgressInterval = absl::Milliseconds(200);

// Writes `text` over the status line, if there is one.
void WriteToConsole(std::string text, bool is_status_line) {
  static Mutex mutex;
  static bool status_line_shown = false;
  const MutexLock lock(mutex);
  if (status_line_shown) text.insert(0, "\r\033[K");
  status_line_shown = is_status_line;
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

void Note(std::string_view message) {
  WriteToConsole(absl::StrCat("rif: ", ToAbsl(message), "\n"), false);
}

void ShowStatusLine(std::string_view text) {
  if (isatty(STDERR_FILENO) == 0) return;
  winsize window{};
  // A line that wrapped could not be erased.
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
    text = text.substr(0, window.ws_col - 1);
  }
  WriteToConsole(std::string(text), !text.empty());
}

Caller ShellCaller() { return {.write = WriteToStandardOutput, .note = Note, .at_shell = true}; }

ProgressMeter::ProgressMeter(Unit unit, bool prints_results)
    : unit_(unit),
      enabled_(isatty(STDERR_FILENO) != 0 && !(prints_results && isatty(STDOUT_FILENO) != 0)) {}

void ProgressMeter::Update(std::string_view phase, uint64_t done, uint64_t total) {
  if (!enabled_) return;
  const absl::Time now = absl::Now();
  if (phase != phase_ || done < done_at_start_) {
    phase_ = phase;
    phase_start_ = now;
    done_at_start_ = done;
  } else if (now < next_update_) {
    return;
  }
  next_update_ = now + kProgressInterval;

  std::string line = phase_;
  if (done > 0) absl::StrAppend(&line, ": ", Amount(done));
  if (done > 0 && total >= done) absl::StrAppend(&line, " (", done * 100 / total, "%)");
  if (done > done_at_start_ && now > phase_start_) {
    const double rate = (done - done_at_start_) / absl::ToDoubleSeconds(now - phase_start_);
    absl::StrAppend(&line, ", ", Amount(static_cast<uint64_t>(rate)), "/s");
    if (total >= done) {
      const absl::Duration left = absl::Seconds((total - done) / rate);
      absl::StrAppend(&line, ", ", absl::FormatDuration(absl::Ceil(left, absl::Seconds(1))),
                      " left");
    }
  }
  ShowStatusLine(line);
}

std::string ProgressMeter::Amount(uint64_t amount) const {
  return unit_ == Unit::kBytes ? FormatBytes(amount) : absl::StrCat(amount, " queries");
}

}  // namespace rif::cli

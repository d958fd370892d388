#include "core/input/documents/file_notes.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr uint64_t kMostExamples = 5;

}  // namespace

void FileNotes::Add(const std::string& action, const std::string& path, const std::string& cause) {
  const auto known = std::ranges::find(causes_, cause, &Cause::cause);
  if (known == causes_.end()) return causes_.push_back({action, cause, Quote(path), 1});
  if (++known->files <= kMostExamples) known->examples += ", " + Quote(path);
}

void FileNotes::Flush() {
  for (const Cause& each : std::exchange(causes_, {})) {
    const std::string more = each.files > kMostExamples
                                 ? absl::StrCat(" and ", each.files - kMostExamples, " more")
                                 : "";
    Tell(absl::StrCat(each.action, " ", each.examples, more, ": ", each.cause));
  }
}

void FileNotes::Tell(const std::string& text) const {
  if (observer_.note) observer_.note(text);
}

}  // namespace rif

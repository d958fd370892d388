// --include and --exclude.
#ifndef RIF_CORE_INPUT_DOCUMENTS_NAME_FILTER_H_
#define RIF_CORE_INPUT_DOCUMENTS_NAME_FILTER_H_

#include <string>
#include <vector>

#include "core/base/glob.h"
#include "core/base/strings.h"
#include "core/build.h"
#include "core/input/documents/file_notes.h"

namespace rif {

class NameFilter {
 public:
  explicit NameFilter(const ReadOptions& options) {
    for (const std::string& glob : options.include) globs_.push_back({glob, true});
    for (const std::string& glob : options.exclude) globs_.push_back({glob, false});
    includes_all_ = options.include.empty();
  }

  bool Keeps(const std::string& name) {
    bool included = includes_all_;
    bool excluded = false;
    for (Glob& glob : globs_) {
      if (!GlobMatches(glob.text, name)) continue;
      glob.used = true;
      (glob.includes ? included : excluded) = true;
    }
    return included && !excluded;
  }

  void WarnOfUnused(const FileNotes& notes) const {
    for (const Glob& glob : globs_) {
      if (glob.used) continue;
      notes.Tell(std::string("warning: ") + (glob.includes ? "--include " : "--exclude ") +
                 Quote(glob.text) + " matches no document's name; it must match the whole of one");
    }
  }

 private:
  struct Glob {
    std::string text;
    bool includes;
    bool used = false;
  };

  std::vector<Glob> globs_;
  bool includes_all_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_NAME_FILTER_H_

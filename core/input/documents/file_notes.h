// Tells the user of files that were treated specially, once for each cause.
#ifndef RIF_CORE_INPUT_DOCUMENTS_FILE_NOTES_H_
#define RIF_CORE_INPUT_DOCUMENTS_FILE_NOTES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "core/build.h"

namespace rif {

class FileNotes {
 public:
  explicit FileNotes(Observer observer) : observer_(std::move(observer)) {}

  // Such as "skipped 'a', 'b', 'c' and 5 more: a broken symbolic link".
  void Add(const std::string& action, const std::string& path, const std::string& cause);
  void Flush();
  // For what is about no file in particular.
  void Tell(const std::string& text) const;

 private:
  struct Cause {
    std::string action;
    std::string cause;
    std::string examples;
    uint64_t files;
  };

  Observer observer_;
  std::vector<Cause> causes_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_FILE_NOTES_H_

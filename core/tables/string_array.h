// A list of strings in an index file.
#ifndef RIF_CORE_TABLES_STRING_ARRAY_H_
#define RIF_CORE_TABLES_STRING_ARRAY_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/base/status_macros.h"
#include "core/format/container.h"

namespace rif {

// Strings laid end to end, in the sections NAME and NAME.ends.
struct StringArray {
  static absl::StatusOr<StringArray> Open(const Container& container, const std::string& name);

  std::string_view operator[](uint64_t index) const {
    return bytes.Bytes(index == 0 ? 0 : ends[index - 1], ends[index]);
  }
  uint64_t size() const { return ends.size(); }

  PackedArray bytes;
  PackedArray ends;
};

inline absl::StatusOr<StringArray> StringArray::Open(const Container& container,
                                                     const std::string& name) {
  StringArray strings;
  RIF_ASSIGN_OR_RETURN(strings.bytes, container.Array(name));
  RIF_ASSIGN_OR_RETURN(strings.ends, container.Array(name + ".ends"));
  return strings;
}

}  // namespace rif

#endif  // RIF_CORE_TABLES_STRING_ARRAY_H_

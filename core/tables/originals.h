// What a sequence index keeps of its input beyond names and upper-case letters. All of it is in
// optional sections, which a file lacks if there is nothing to keep.
#ifndef RIF_CORE_TABLES_ORIGINALS_H_
#define RIF_CORE_TABLES_ORIGINALS_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/tables/document_table.h"
#include "core/tables/string_array.h"

namespace rif {

// A header as it is stored: what follows the name that it starts with, or else a line end and all
// of it.
inline constexpr char kWholeHeader = '\n';

struct Originals {
  static absl::StatusOr<Originals> Open(const Container& container, IndexInfo& info);

  std::string Header(uint64_t document, const std::string& name) const;
  // Puts back the lower case of `text`, which starts at `offset` in all the documents end to end.
  void RestoreCase(uint64_t offset, std::span<char> text) const;

  Naming naming = Naming::kWord;
  bool keeps_case = false;
  StringArray headers;       // Empty if each is its document's name.
  PackedArray case_changes;  // Offsets as above, ascending. The text starts in upper case.
};

// A header without its first word, and without blanks around it.
std::string_view DescriptionIn(std::string_view header);

}  // namespace rif

#endif  // RIF_CORE_TABLES_ORIGINALS_H_

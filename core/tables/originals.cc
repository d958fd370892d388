#include "core/tables/originals.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {

absl::StatusOr<Originals> Originals::Open(const Container& container, IndexInfo& info) {
  Originals kept;
  if (container.Has("documents.naming")) {
    RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("documents.naming", 1));
    if (fields[0] == 0 || fields[0] > static_cast<uint64_t>(Naming::kQualified))
      return DamagedSection("documents.naming", "it is no rule");
    kept.naming = static_cast<Naming>(fields[0]);
    info.qualified_names = kept.naming == Naming::kQualified;
  }
  if (container.Has("documents.headers")) {
    RIF_ASSIGN_OR_RETURN(kept.headers, StringArray::Open(container, "documents.headers"));
    if (kept.headers.size() != info.documents)
      return DamagedSection("documents.headers.ends", "it has not one entry for each document");
  }
  kept.keeps_case = container.Has("documents.case");
  if (kept.keeps_case) {
    RIF_ASSIGN_OR_RETURN(kept.case_changes, container.Array("documents.case"));
  }
  if (container.Has("alphabet.odd")) {
    RIF_ASSIGN_OR_RETURN(const PackedArray odd, container.Array("alphabet.odd"));
    info.odd_letter = static_cast<char>(odd[0]);
    info.odd_record = odd.Bytes(1);
  }
  return kept;
}

std::string Originals::Header(uint64_t document, const std::string& name) const {
  const std::string_view stored = document < headers.size() ? headers[document] : "";
  return stored.starts_with(kWholeHeader) ? std::string(stored.substr(1))
                                          : name + std::string(stored);
}

void Originals::RestoreCase(uint64_t offset, std::span<char> text) const {
  const auto place = [&](uint64_t change) {
    return change < case_changes.size()
               ? std::clamp(case_changes[change], offset, offset + text.size()) - offset
               : text.size();
  };
  // Lower case runs from each even change to the next.
  for (uint64_t change = case_changes.UpperBound(offset) / 2 * 2; place(change) < text.size();
       change += 2) {
    for (uint64_t at = place(change), end = place(change + 1); at < end; ++at)
      text[at] = absl::ascii_tolower(text[at]);
  }
}

std::string_view DescriptionIn(std::string_view header) {
  const absl::string_view words = absl::StripAsciiWhitespace(ToAbsl(header));
  const size_t first_word = std::ranges::find_if(words, absl::ascii_isspace) - words.begin();
  return ToStd(absl::StripLeadingAsciiWhitespace(words.substr(first_word)));
}

}  // namespace rif

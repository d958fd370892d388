// Gives each document a name of its own, by the rule that the user chose.
#ifndef RIF_CORE_INPUT_DOCUMENTS_NAMING_H_
#define RIF_CORE_INPUT_DOCUMENTS_NAMING_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/input/documents/input_files.h"

namespace rif {

class DocumentNamer {
 public:
  // Qualified names tell `files` apart, from each other and from an index's `earlier_sources`.
  DocumentNamer(Naming rule, std::span<const InputFile> files,
                std::span<const std::string> earlier_sources);

  // Keeps new documents from taking `name`.
  void Reserve(std::string_view name) { uses_.emplace(name, 1); }

  // The name by the rule, which may be taken.
  std::string ForFile(const InputFile& file) const;
  absl::StatusOr<std::string> ForRecord(const InputFile& file, const std::string& word,
                                        std::string_view header);
  // That name, or else one made from it that is free. `is_file` as the document is the whole file.
  std::string Claim(const std::string& name, const InputFile& file, bool is_file);

  // What to tell the user of the names that were taken; empty if there were none.
  std::string RenamingWarning(IndexKind kind) const;

 private:
  void FindSamples(std::span<const InputFile> files, std::span<const std::string> earlier_sources);
  void FindPrefixes(std::span<const InputFile> files);

  const Naming rule_;
  absl::flat_hash_map<std::string, std::string> samples_;   // By path.
  absl::flat_hash_map<std::string, uint64_t> stem_uses_;    // By how many paths.
  absl::flat_hash_map<std::string, std::string> prefixes_;  // By root.
  absl::flat_hash_map<std::string, uint64_t> uses_;
  uint64_t renamed_ = 0;
  std::string first_renaming_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_NAMING_H_

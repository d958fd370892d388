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

// The sample of a file whose path is like no other's.
std::string SampleStem(const std::string& path);

// A sample that --names qualified made, and the input file or folder that it is named after.
struct SampleOrigin {
  // For the document `name`, which was read from the file `source`.
  static SampleOrigin Of(std::string_view name, std::string_view source, bool of_file);

  // Whether the same sample in another index may well come from the same input. Paths are as they
  // were given, so one such as contigs.fa, which an assembler gives every sample, tells nothing.
  bool MayBe(const SampleOrigin& other) const;

  std::string sample;
  std::string path;
};

class DocumentNamer {
 public:
  // Qualified names tell `files` apart, from each other and from an index's `earlier_sources`.
  DocumentNamer(Naming rule, std::span<const InputFile> files,
                std::span<const std::string> earlier_sources, FileNotes& notes);

  // Keeps new documents from taking `name`.
  void Reserve(std::string_view name) { uses_.emplace(name, 1); }

  // The same for a sample that `index` has.
  void ReserveSample(const SampleOrigin& origin, const std::string& index) {
    owners_.try_emplace(origin.sample, SampleOwner{origin, index});
  }

  // The name by a rule, which may be taken.
  std::string ForFile(Naming rule, const InputFile& file) const;
  absl::StatusOr<std::string> ForRecord(Naming rule, const InputFile& file, const std::string& word,
                                        std::string_view header);
  // That name, or else one made from it that is free. `is_file` as the document is the whole file.
  std::string Claim(const std::string& name, const InputFile& file, bool is_file);

  // Call for each input file of sequences that has a qualified name. `index` is the index that it
  // is read back from, if any. Refuses to make one sample of files that were indexed apart.
  absl::Status AddToSample(const SampleOrigin& origin, const std::string& index);

  // What to tell the user of the names that were taken; empty if there were none.
  std::string RenamingWarning(IndexKind kind) const;

 private:
  void FindSamples(std::span<const InputFile> files, std::span<const std::string> earlier_sources);
  void FindPrefixes(std::span<const InputFile> files);

  struct SampleOwner {
    SampleOrigin origin;
    std::string index;
  };

  const Naming rule_;
  FileNotes& notes_;
  absl::flat_hash_map<std::string, SampleOwner> owners_;    // By sample.
  absl::flat_hash_map<std::string, std::string> samples_;   // By path.
  absl::flat_hash_map<std::string, uint64_t> stem_uses_;    // By how many paths.
  absl::flat_hash_map<std::string, std::string> prefixes_;  // By root.
  absl::flat_hash_map<std::string, uint64_t> uses_;
  uint64_t renamed_ = 0;
  std::string first_renaming_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_NAMING_H_

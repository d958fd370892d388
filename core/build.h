// Writing index files, which core/index.h then opens. For example:
//
//   const std::string inputs[] = {"genomes.fa.gz"};
//   absl::StatusOr<rif::IndexInfo> built = rif::BuildIndex(inputs, "genomes.rif");
#ifndef RIF_CORE_BUILD_H_
#define RIF_CORE_BUILD_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/index_info.h"

namespace rif {

// What a document is: a record, a line, a file, or for kDot the one graph. kAuto looks at the
// input.
enum class InputFormat { kAuto, kFasta, kFastq, kLines, kFiles, kDot };

// How the suffixes are sorted. The file is the same either way.
enum class Route { kCheapest, kPrefixFreeParse, kSuffixArray };

struct Progress {
  std::string_view phase;
  uint64_t done = 0;   // In bytes of input or text.
  uint64_t total = 0;  // 0 if unknown.
};

// Callbacks run one at a time, on any thread, and may be empty.
struct Observer {
  // Something the user should know: the format chosen, files skipped, documents renamed.
  std::function<void(std::string_view)> note = nullptr;
  std::function<void(const Progress&)> progress = nullptr;
};

// The values are stored in index files.
enum class Naming {
  kUsual = 0,      // kWord; for an append, the rule that the index has.
  kWord = 1,       // A record's first word; a file's path below the folder given.
  kHeader = 2,     // A record's whole header.
  kQualified = 3,  // SAMPLE#word; for a file, that folder's name and its path.
};

// Which documents there are, and what is kept of them.
struct ReadOptions {
  Naming naming = Naming::kUsual;
  // Globs on document names, in which "*" also matches "/". Without `include`, all are included.
  std::vector<std::string> include = {};
  std::vector<std::string> exclude = {};
  // Remember which bases were in lower case. An append to an index that does so always does.
  bool keep_case = false;
  bool follow_links = true;
  // Further inputs, each of which is one file. A folder or an archive among them is not opened.
  std::vector<std::string> exact_inputs = {};
  bool ungap = false;  // Drop the "-" and "." of aligned sequences.
};

// What building and appending have in common.
struct WorkOptions {
  InputFormat format = InputFormat::kAuto;
  int threads = 0;          // 0 for all cores.
  uint64_t max_memory = 0;  // In bytes; 0 for what the machine or cgroup has.
  Observer observer = {};
  ReadOptions reading = {};
};

// Whether an index gets strides: a table with which a query takes up to 16 letters a step. They
// make it several times as fast and the file larger, and change no answer. The values are stored in
// index files.
enum class Strides {
  // For a text of mainly four letters, if they take at most half a byte a letter and fit the
  // memory.
  kWhereSmall = 0,
  kAlways = 1,
  kNever = 2,
};

inline constexpr uint32_t kLargestSampleDistance = 1024;

struct BuildOptions {
  WorkOptions work = {};
  Features features = {};
  std::string bookmarks_path = {};  // A BED file of regions that extract should reach at once.
  Shard shard = {};                 // Index only this share of the documents.
  int de_bruijn_k = 0;  // If set, index the de Bruijn graph whose vertices are the k-mers.
  Route route = Route::kCheapest;
  // A larger distance makes the file smaller, and finding positions slower. 1 keeps every sample.
  // With 0 the builder chooses one that suits the collection, and chooses again at each append.
  uint32_t sample_distance = 0;
  Strides strides = Strides::kWhereSmall;  // An append follows the same rule.
};

// Indexes the files and folders `inputs` ("-" is standard input) and describes the result. An index
// among them stands for its documents. `output` is replaced atomically: a failure or a kill leaves
// what was there before, and nothing else.
absl::StatusOr<IndexInfo> BuildIndex(std::span<const std::string> inputs, const std::string& output,
                                     const BuildOptions& options = {});

// Writes to `output`, which may be `index` itself, the index of the old documents and then the new.
// Appends to one file take turns.
absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options = {});

}  // namespace rif

#endif  // RIF_CORE_BUILD_H_

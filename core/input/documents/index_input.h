// An index as an input of a build: its documents, read back from it.
#ifndef RIF_CORE_INPUT_DOCUMENTS_INDEX_INPUT_H_
#define RIF_CORE_INPUT_DOCUMENTS_INDEX_INPUT_H_

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/input/documents/input_files.h"

namespace rif {

// By its first bytes.
bool IsIndexFile(const InputFile& file);

// One index, or shards of one collection, whose documents come in that collection's order.
class IndexInput {
 public:
  struct Document {
    std::string name;  // Empty for a line.
    std::string header;
    uint64_t source;
  };
  // choose(document) is called for each in order, and may rename it. Some time later, those for
  // which it was true go to begin(document), and their text to append(text).
  struct Visitor {
    absl::FunctionRef<absl::StatusOr<bool>(Document&)> choose;
    absl::FunctionRef<absl::Status(const Document&)> begin;
    absl::FunctionRef<absl::Status(std::string_view)> append;
  };

  // Refuses an index whose text cannot be read back.
  static absl::StatusOr<IndexInput> Open(const std::string& path);
  // Takes `other` in, if it is a further shard of the same collection.
  bool Join(const IndexInput& other);

  const std::string& path() const { return paths_[0]; }
  IndexKind kind() const { return info_.kind; }
  Naming naming() const { return naming_; }
  bool keeps_case() const { return keeps_case_; }
  const std::vector<std::string>& sources() const { return sources_; }
  // By source, for those that have any.
  const std::map<uint64_t, Document>& first_documents() const { return first_documents_; }
  uint64_t missing_shards() const { return info_.shard.count - paths_.size(); }

  absl::Status Read(const Visitor& visitor, const WorkOptions& options) const;

 private:
  std::vector<std::string> paths_;
  std::vector<uint32_t> shards_;
  IndexInfo info_;
  Naming naming_ = Naming::kWord;
  bool keeps_case_ = false;
  std::vector<std::string> sources_;
  std::map<uint64_t, Document> first_documents_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_INDEX_INPUT_H_

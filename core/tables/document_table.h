// Where the documents lie in the text, what they are called, and which files they came from.
#ifndef RIF_CORE_TABLES_DOCUMENT_TABLE_H_
#define RIF_CORE_TABLES_DOCUMENT_TABLE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/format/container.h"
#include "core/index_info.h"
#include "core/tables/string_array.h"

namespace rif {

// A view of the sections "documents.*" and "sources.*".
class DocumentTable {
 public:
  static absl::StatusOr<DocumentTable> Open(const Container& container, const IndexInfo& info,
                                            uint64_t text_size);
  absl::Status CheckReferences() const;

  // The directory has the document at every 2^shift-th position: a few entries a document.
  static unsigned DirectoryShift(uint64_t text_size, uint64_t documents) {
    return std::min(30U,
                    BitsFor(text_size / (documents + std::min<uint64_t>(3 * documents, 1 << 15))));
  }

  uint64_t size() const { return size_; }
  // The text positions of a document's first byte and of the symbol after its last.
  uint64_t Begin(uint64_t document) const { return starts_[size_ - 1 - document] + 1; }
  uint64_t End(uint64_t document) const { return starts_[size_ - document]; }
  uint64_t Length(uint64_t document) const {
    return std::min(End(document), text_size_) -
           std::min({Begin(document), End(document), text_size_});
  }

  // Replaces each text position by its offset, and gives its document. The separator before a
  // document belongs to it, at offset -1.
  void Resolve(std::span<uint64_t> positions, uint64_t* documents) const;

  std::string Name(uint64_t document) const;
  std::optional<uint64_t> Find(std::string_view name) const;
  std::string NearestName(std::string_view name) const;

  uint64_t SourceOf(uint64_t document) const { return source_ends_.UpperBound(document); }
  // One past the last document of a source.
  uint64_t SourceEnd(uint64_t source) const { return source_ends_[source]; }
  const StringArray& sources() const { return sources_; }

 private:
  // The place in by_name_ of the first name that is not less than `name`.
  uint64_t NameRank(std::string_view name) const;

  uint64_t size_ = 0;
  uint64_t text_size_ = 0;
  unsigned shift_ = 0;
  bool numbered_ = false;  // Lines store no names.
  Shard shard_;
  PackedArray starts_;  // Of the separators in text order, and of the terminator.
  PackedArray directory_;
  StringArray names_;
  PackedArray by_name_;
  StringArray sources_;
  PackedArray source_ends_;
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_DOCUMENT_TABLE_H_

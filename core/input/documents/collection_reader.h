// Turns the paths that a user gives into a stream of named documents.
#ifndef RIF_CORE_INPUT_DOCUMENTS_COLLECTION_READER_H_
#define RIF_CORE_INPUT_DOCUMENTS_COLLECTION_READER_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/index_info.h"
#include "core/input/documents/naming.h"

namespace rif {

// A source or document ends where the next begins. An error stops the reading.
class DocumentSink {
 public:
  virtual ~DocumentSink() = default;
  // An input file, named by its path as given, or as found below a folder.
  virtual absl::Status BeginSource(std::string_view name) = 0;
  // Names are unique. Lines have the empty name: the index numbers them. `header` is what followed
  // a record's mark, and for other documents the name.
  virtual absl::Status BeginDocument(std::string_view name, std::string_view header) = 0;
  // More of the current document; sequences have no white space, and are in upper case unless
  // `keep_case`.
  virtual absl::Status Append(std::string_view text) = 0;
};

// The index that an append adds to.
struct EarlierInput {
  IndexKind kind;
  Naming naming;
  std::string path;
  std::vector<std::string> sources = {};
  std::vector<SampleOrigin> samples = {};  // Under qualified names, one for each source.
};

// A pipe is read only once. Not thread-safe.
class CollectionReader {
 public:
  // Lists the folders and settles the format. Refuses an `output` that is one of the inputs.
  static absl::StatusOr<std::unique_ptr<CollectionReader>> Open(
      std::span<const std::string> inputs, const WorkOptions& options, const std::string& output,
      const EarlierInput* earlier = nullptr);
  virtual ~CollectionReader() = default;

  virtual IndexKind kind() const = 0;

  // As given, with the naming rule and the case of any index among the inputs.
  virtual const ReadOptions& options() const = 0;

  // Keeps new documents from taking `name`, which an earlier document has.
  virtual void ReserveName(std::string_view name) = 0;

  // Reports progress as the phase "reading". Fails if there is no document at all. A graph comes as
  // one document, the text of its DOT file.
  virtual absl::Status ReadInto(DocumentSink& sink) = 0;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_COLLECTION_READER_H_

// The names of documents that are read back from indexes.
//
// A document keeps its name, with two exceptions. The user may ask for another rule than its index
// has. And indexes that were built apart may each have a sample "contigs", from files that are not
// the same. In both cases the document is named afresh, as if its input file had been given.
#ifndef RIF_CORE_INPUT_DOCUMENTS_INDEX_NAMES_H_
#define RIF_CORE_INPUT_DOCUMENTS_INDEX_NAMES_H_

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/documents/index_input.h"
#include "core/input/documents/naming.h"

namespace rif {

class IndexNames {
 public:
  // `asked` is the user's rule, or kUsual. `earlier` are the samples of the index that an append
  // adds to. `indexes` must outlive it.
  IndexNames(std::span<const IndexInput> indexes, Naming asked,
             std::span<const SampleOrigin> earlier);

  // Adds what a DocumentNamer must tell apart: a stand-in for each input file whose documents are
  // named afresh, and the paths of the others.
  void AddTo(std::vector<InputFile>& files, std::vector<std::string>& kept_sources) const;

  // The document's name, which may be taken.
  absl::StatusOr<std::string> NameOf(size_t index, const IndexInput::Document& document,
                                     DocumentNamer& namer) const;

 private:
  using Source = std::pair<size_t, uint64_t>;  // An index, and one of its input files.

  std::optional<SampleOrigin> OriginOf(Source source) const;
  void FindClashes(std::span<const SampleOrigin> earlier);
  // `by_index` if the source's own path does not tell it from another.
  void Rename(Source source, bool by_index);

  const std::span<const IndexInput> indexes_;
  const Naming asked_;
  std::map<Source, InputFile> stand_ins_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_INDEX_NAMES_H_

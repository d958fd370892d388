// Everything about the documents but their text.
#ifndef RIF_CORE_CONSTRUCT_COLLECTION_H_
#define RIF_CORE_CONSTRUCT_COLLECTION_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/construct/context.h"
#include "core/construct/parse/parse.h"
#include "core/format/container_writer.h"
#include "core/index_info.h"
#include "core/input/documents/collection_reader.h"

namespace rif {

struct StringList {
  void Add(std::string_view text) { ends.push_back((bytes += text).size()); }
  std::string_view operator[](size_t index) const {
    const uint64_t begin = index == 0 ? 0 : ends[index - 1];
    return std::string_view(bytes).substr(begin, ends[index] - begin);
  }

  std::string bytes;
  std::vector<uint64_t> ends;
};

struct Collection {
  // Adds the documents of this shard, and returns their parse. `memory_for` tells what the build
  // will need for a parse, so that one that cannot fit stops early.
  absl::StatusOr<Parse> Read(CollectionReader& reader, const ParseOptions& options,
                             const std::function<uint64_t(const Parse&)>& memory_for,
                             BuildContext& context);

  // The text position after each document, which descends.
  std::vector<uint64_t> DocumentEnds() const;
  uint64_t text_size() const { return info.length + lengths.size() + 1; }

  // The sections "documents.*", "sources.*" and "alphabet.odd".
  void Write(ContainerWriter& writer) const;

  IndexInfo info;
  std::string letters;  // The bytes that occur in any shard, ascending.
  std::vector<uint64_t> lengths;
  StringList names;  // Empty for lines.
  StringList sources;
  std::vector<uint64_t> source_ends;
  uint32_t sample_distance = 0;  // As in BuildOptions.
  Strides strides = Strides::kWhereSmall;
  // As in Originals.
  Naming naming = Naming::kWord;
  bool keeps_case = false;
  StringList headers;
  LargeVector<uint64_t> case_changes;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_COLLECTION_H_

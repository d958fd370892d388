// The builder's form of LineCounts.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_LINE_COUNTS_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_LINE_COUNTS_H_

#include <cstdint>

#include "core/base/packed_array.h"
#include "core/construct/collection.h"
#include "core/construct/parse/parse.h"
#include "core/format/container_writer.h"
#include "core/tables/text_index.h"

namespace rif {

class LineCounter {
 public:
  LineCounter() = default;
  // `parse` has the collection's last documents, and `old`, if any, the others. It counts nothing
  // if the index will be of no use to grep.
  LineCounter(const Collection& collection, const Parse& parse, const TextIndex* old = nullptr);

  // Call after the other sections. It keeps as many counts as add 3% to them, and no more than
  // there are bookmarks.
  void Write(uint64_t bookmark_spacing, ContainerWriter& writer) const;

 private:
  void CountIn(const Parse& parse, uint64_t text_size);

  uint64_t spacing_ = 0;
  PackedVector counts_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_LINE_COUNTS_H_

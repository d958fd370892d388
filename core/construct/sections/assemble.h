// Turns runs into the sections of an index file.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_ASSEMBLE_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_ASSEMBLE_H_

#include "absl/status/statusor.h"
#include "core/construct/collection.h"
#include "core/construct/context.h"
#include "core/construct/runs.h"
#include "core/construct/sections/bookmarks.h"
#include "core/format/container_writer.h"

namespace rif {

// Making the tables together takes up to three times the memory, so it pays only where they are
// most of the work. The file is the same either way.
enum class TableOrder { kOneByOne, kTogether };

// The caller commits the file, with the summary that this returns.
absl::StatusOr<IndexInfo> WriteTextIndex(const Collection& collection, Runs runs,
                                         const BookmarkRanks& bookmarks, ContainerWriter& writer,
                                         TableOrder order, BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_ASSEMBLE_H_

// Turns runs into the sections of an index file.
#ifndef RIF_CORE_BUILD_ASSEMBLE_H_
#define RIF_CORE_BUILD_ASSEMBLE_H_

#include "absl/status/statusor.h"
#include "core/build/bookmarks.h"
#include "core/build/collection.h"
#include "core/build/context.h"
#include "core/build/runs.h"
#include "core/format/container_writer.h"

namespace rif {

// Holds one table at a time. The caller commits the file, with the summary that this returns.
absl::StatusOr<IndexInfo> WriteTextIndex(const Collection& collection, const Runs& runs,
                                         const BookmarkRanks& bookmarks, ContainerWriter& writer,
                                         BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_BUILD_ASSEMBLE_H_

// The section "summary", which says what kind of index the container holds.
#ifndef RIF_CORE_FORMAT_SUMMARY_H_
#define RIF_CORE_FORMAT_SUMMARY_H_

#include <span>

#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/format/container.h"
#include "core/index_info.h"

namespace rif {

// Adds the summary, commits the file, and fills in the fields of `info` that describe the file.
absl::StatusOr<IndexInfo> CommitWithSummary(ContainerWriter& writer, IndexInfo info,
                                            const Observer& observer);

absl::StatusOr<IndexInfo> ReadSummary(const Container& container);

}  // namespace rif

#endif  // RIF_CORE_FORMAT_SUMMARY_H_

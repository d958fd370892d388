// Builds the table that core/tables/stride_table.h describes, from the runs alone.
//
// LF applied 2k times is LF applied k times, twice. So each interval's image is cut where it meets
// the intervals of the same table, and each piece gets the letters of both. Neighbours that then
// have the same letters are joined. Four such doublings lead from one letter to 16.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_STRIDES_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_STRIDES_H_

#include <cstdint>

#include "absl/status/status.h"
#include "core/build.h"
#include "core/construct/context.h"
#include "core/construct/runs.h"
#include "core/construct/sections/lf_tables.h"
#include "core/format/container_writer.h"

namespace rif {

// Writes the sections "strides.*", if `rule` calls for them.
absl::Status WriteStrides(const Runs& runs, uint64_t symbols, const LfTables& tables, Strides rule,
                          ContainerWriter& writer, BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_STRIDES_H_

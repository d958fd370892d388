// The words that `info` and `list` share.
#ifndef RIF_CLIENT_CLI_INDEX_DESCRIPTION_H_
#define RIF_CLIENT_CLI_INDEX_DESCRIPTION_H_

#include "client/cli/rows.h"
#include "core/index_info.h"

namespace rif::cli {

// Adds the fields from "kind" to "identity" to the current row.
void DescribeIndex(const IndexInfo& info, RowWriter& rows);

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_INDEX_DESCRIPTION_H_

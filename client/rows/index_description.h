// The words that `info` and `list` share.
#ifndef RIF_CLIENT_ROWS_INDEX_DESCRIPTION_H_
#define RIF_CLIENT_ROWS_INDEX_DESCRIPTION_H_

#include "client/rows/row_writer.h"
#include "core/index_info.h"

namespace rif {

// Adds the fields from "kind" to "identity" to the current row.
void DescribeIndex(const IndexInfo& info, RowWriter& rows);

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_INDEX_DESCRIPTION_H_

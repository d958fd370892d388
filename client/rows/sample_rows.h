// The rows of amplicon and cover. Each function prints one reply, which `names` has read.
#ifndef RIF_CLIENT_ROWS_SAMPLE_ROWS_H_
#define RIF_CLIENT_ROWS_SAMPLE_ROWS_H_

#include <span>
#include <string>

#include "client/rows/queries.h"
#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

// `names` are encoded for `rows`. A product's text, if any, is a further field.
void PrintAmplicons(const v1::FindAmpliconsResponse& reply, std::span<const std::string> pair_names,
                    NameReceiver& names, RowWriter& rows);
// A record is named as `rif extract` would name it, and described by its pair and mismatches.
void PrintAmpliconsAsFasta(const v1::FindAmpliconsResponse& reply,
                           std::span<const std::string> pair_names, NameReceiver& names,
                           uint64_t width, Output& output);

// With `mark_none`, a query with no row gets one whose document is *, or in JSON null.
void PrintCover(const v1::CoverResponse& reply, const Queries& queries, NameReceiver& names,
                bool mark_none, RowWriter& rows);

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_SAMPLE_ROWS_H_

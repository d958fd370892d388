// The rows of count, locate, alleles, docs and prefix. Each function prints one reply, which
// `names` has read and encoded for `rows`.
#ifndef RIF_CLIENT_ROWS_SEARCH_ROWS_H_
#define RIF_CLIENT_ROWS_SEARCH_ROWS_H_

#include "client/rows/queries.h"
#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

void PrintCounts(const v1::CountResponse& reply, const Queries& queries, NameReceiver& names,
                 RowWriter& rows);
void PrintHits(const v1::LocateResponse& reply, const Queries& queries, NameReceiver& names,
               RowWriter& rows);
void PrintAlleles(const v1::FindAllelesResponse& reply, const Queries& queries, NameReceiver& names,
                  RowWriter& rows);
void PrintTallies(const v1::CountByDocumentResponse& reply, const Queries& queries,
                  NameReceiver& names, RowWriter& rows);
void PrintPrefixed(const v1::SearchPrefixResponse& reply, const Queries& queries,
                   NameReceiver& names, RowWriter& rows);
void PrintPrefixCounts(const v1::SearchPrefixResponse& reply, const Queries& queries,
                       NameReceiver& names, RowWriter& rows);

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_SEARCH_ROWS_H_

// The rows of ms, mems and novel, with the arguments of search_rows.h.
#ifndef RIF_CLIENT_ROWS_MATCH_ROWS_H_
#define RIF_CLIENT_ROWS_MATCH_ROWS_H_

#include <cstdint>
#include <string>

#include "client/rows/queries.h"
#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

// A field of places: DOCUMENT:STRAND:START joined by commas, or an array of objects.
class PositionList {
 public:
  void Add(const v1::Hits& hits, int row, NameReceiver& names, const RowWriter& rows);
  void AddNone(const RowWriter& rows) { text_ += rows.json() ? ",null" : ",."; }
  void MoveTo(RowWriter& rows);

 private:
  std::string text_;  // Each entry follows a comma.
};

// Prints a line for each query, whose rows may span many replies.
class MatchLengthPrinter {
 public:
  explicit MatchLengthPrinter(bool with_positions) : with_positions_(with_positions) {}

  void operator()(const v1::MatchingStatisticsResponse& reply, const Queries& queries,
                  NameReceiver& names, RowWriter& rows);

 private:
  bool with_positions_;
  uint64_t offset_ = 0;
  PositionList positions_;
};

void PrintMems(const v1::FindMemsResponse& reply, const Queries& queries, NameReceiver& names,
               RowWriter& rows);
void PrintNovel(const v1::FindNovelResponse& reply, const Queries& queries, NameReceiver& names,
                RowWriter& rows);

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_MATCH_ROWS_H_

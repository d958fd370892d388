// Hits as SAM. A byte that SAM allows in no query's name is written as %XX, and so is % itself.
#ifndef RIF_CLIENT_ROWS_SAM_ROWS_H_
#define RIF_CLIENT_ROWS_SAM_ROWS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/lib/client.h"
#include "client/rows/queries.h"
#include "client/rows/reference_names.h"
#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

// Lists the documents that match the request's globs. FailedPrecondition unless they are
// nucleotides.
absl::Status PrintSamHeader(const client::Client& client, const v1::ListDocumentsRequest& request,
                            const ReferenceNames& names, Output& output);

// Prints the replies to calls that have a tolerance and ask for CIGARs. A query's first hit is its
// primary one, and one with no hit gets an unmapped line.
class SamPrinter {
 public:
  explicit SamPrinter(uint64_t limit) : limit_(limit) {}

  // A primary hit's MAPQ depends on the next hit, so even a limit of 1 needs two.
  static uint64_t HitsToAskFor(uint64_t limit) { return limit == 1 ? 2 : limit; }

  // `names` are ReferenceNames.
  void operator()(const v1::LocateResponse& reply, const Queries& queries, NameReceiver& names,
                  RowWriter& rows);

 private:
  // The text on each side of MAPQ.
  struct Line {
    std::string before;
    std::string after;
    uint32_t distance = 0;
  };

  static void Print(const Line& line, uint64_t quality, Output& output);

  uint64_t limit_;      // 0 for none.
  uint64_t place_ = 0;  // Of the next hit, among those of its query.
  Line held_;           // A primary hit waits here for the next, which may be in another reply.
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_SAM_ROWS_H_

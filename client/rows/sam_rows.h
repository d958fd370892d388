// Hits as SAM. A byte that SAM allows in no name is written as %XX, and so is % itself.
#ifndef RIF_CLIENT_ROWS_SAM_ROWS_H_
#define RIF_CLIENT_ROWS_SAM_ROWS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/lib/client.h"
#include "client/rows/queries.h"
#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

std::string SamReferenceName(std::string_view name);

// Lists the documents that match the request's globs. FailedPrecondition unless they are
// nucleotides.
absl::Status PrintSamHeader(const client::Client& client, const v1::ListDocumentsRequest& request,
                            Output& output);

// Prints the replies to calls that have a tolerance and ask for CIGARs. A query's first hit is its
// primary one, and one with no hit gets an unmapped line.
class SamPrinter {
 public:
  explicit SamPrinter(uint64_t limit) : limit_(limit) {}

  // `names` has encoded the documents' with SamReferenceName.
  void operator()(const v1::LocateResponse& reply, const Queries& queries, NameReceiver& names,
                  RowWriter& rows);

 private:
  uint64_t limit_;     // 0 for none.
  uint64_t left_ = 0;  // The current query's hits that are yet to come.
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_SAM_ROWS_H_

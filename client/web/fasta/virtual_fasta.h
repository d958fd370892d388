// A collection as one FASTA file and its .fai, of which only the bytes that are asked for are made.
#ifndef RIF_CLIENT_WEB_FASTA_VIRTUAL_FASTA_H_
#define RIF_CLIENT_WEB_FASTA_VIRTUAL_FASTA_H_

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "client/lib/client.h"
#include "client/web/call_places.h"
#include "client/web/fasta/layout.h"
#include "client/web/http/server.h"
#include "core/base/mutex.h"

namespace rif::web {

// Thread-safe.
class VirtualFasta {
 public:
  struct Target {
    bool is_fai = false;
    std::string identity;  // If set, no other version of the index will do.
  };

  // htslib asks for all from an offset on, and leaves the reply paused for as long as it has the
  // file open. So `place` is given up, and no call is in progress, whenever the client is waited
  // for.
  absl::Status Answer(const Visit& visit, const client::Client& client, const Target& target,
                      CallPlace& place);

 private:
  using Layout = std::shared_ptr<const FastaLayout>;

  absl::StatusOr<Layout> LayoutFor(const client::Client& client, const Reply& reply);
  Layout Known(const v1::Origin& origin);

  std::timed_mutex reading_;  // So that many first requests make a layout once.
  Mutex mutex_;
  std::deque<std::pair<std::string, Layout>> recent_
      ABSL_GUARDED_BY(mutex_);  // One for each index; the last made first.
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_FASTA_VIRTUAL_FASTA_H_

// Cuts a query into calls, and collects their replies as a result for each item.
#ifndef RIF_CLIENT_LIB_GATHER_H_
#define RIF_CLIENT_LIB_GATHER_H_

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "client/lib/client.h"
#include "client/lib/pipeline.h"
#include "proto/cpp/reply_names.h"

namespace rif::client {

template <typename Request>
void SetGlobs(Request& request, const std::vector<std::string>& globs) {
  request.mutable_document_globs()->Assign(globs.begin(), globs.end());
}

template <typename Request>
Request StrandedRequest(const Client& client, bool both_strands) {
  auto request = client.NewRequest<Request>();
  request.set_both_strands(both_strands);
  return request;
}

template <typename Response>
Hit HitAt(const Response& reply, NameReceiver& names, int row) {
  const v1::Hits& hits = reply.hits();
  return {std::string(names[hits.documents(row)]), hits.offsets(row), IsReverse(hits, row)};
}

// Each adds an item to a request and returns its size.
template <typename Request>
size_t AddItem(Request& request, const std::string& pattern) {
  request.add_patterns(pattern);
  return pattern.size();
}
inline size_t AddItem(v1::ExtractRequest& request, const v1::Region& region) {
  *request.add_regions() = region;
  return region.ByteSizeLong();
}

inline size_t AddItem(v1::FindAmpliconsRequest& request, const PrimerPair& pair) {
  v1::PrimerPair& added = *request.add_pairs();
  added.set_forward(pair.forward);
  added.set_reverse(pair.reverse);
  return pair.forward.size() + pair.reverse.size();
}

// Sends the next slice of `inputs` and has `collect` add its replies to that slice's results.
template <typename Item, typename Request, typename Input, typename Collect>
class SliceWorker final : public BatchWorker {
 public:
  struct Shared {
    const Client& client;
    const Request& prototype;
    std::span<const Input> inputs;
    const Collect& collect;
    size_t next = 0;
    Results<Item> results = {};
  };

  explicit SliceWorker(Shared& shared) : shared_(shared) {}

  absl::StatusOr<bool> Take() override {
    const ClientOptions& options = shared_.client.options();
    request_ = shared_.prototype;
    first_ = shared_.next;
    for (size_t bytes = 0; shared_.next < shared_.inputs.size();) {
      bytes += AddItem(request_, shared_.inputs[shared_.next++]);
      if (bytes >= options.batch_bytes || shared_.next - first_ >= options.batch_items) break;
    }
    return shared_.next > first_;
  }

  absl::Status Work(const Turn& turn) override {
    v1::Origin origin;
    NameReceiver names;
    const absl::Status status =
        shared_.client.Send(request_,
                            [&](ResponseTo<Request>& reply) {
                              origin.MergeFrom(reply.origin());
                              names.Read(reply);
                              shared_.collect(reply, names, &shared_.results.items[first_]);
                              return absl::OkStatus();
                            },
                            {.checkpoint = [&] { return turn.CheckWanted(); }, .names_once = true});
    if (status.ok() && turn.Wait().ok()) shared_.results.provenance.Add(origin);
    return InBatchFrom(first_, status);
  }

 private:
  Shared& shared_;
  Request request_;
  size_t first_ = 0;
};

template <typename Item, typename Request, typename Input, typename Collect>
absl::StatusOr<Results<Item>> Gather(const Client& client, const Request& prototype,
                                     std::span<const Input> inputs, const Collect& collect) {
  using Worker = SliceWorker<Item, Request, Input, Collect>;
  typename Worker::Shared shared{client, prototype, inputs, collect};
  shared.results.items.resize(inputs.size());
  const int workers = std::min<int64_t>(client.options().calls_in_flight, std::ssize(inputs));
  absl::Status status = RunInOrder(workers, [&] { return std::make_unique<Worker>(shared); });
  if (!status.ok()) return status;
  return std::move(shared.results);
}

// Gather for replies with groups: add_row(reply, names, row, item) for each row.
template <typename Item, typename Request, typename Input, typename AddRow>
absl::StatusOr<Results<Item>> GatherRows(const Client& client, const Request& prototype,
                                         std::span<const Input> inputs, const AddRow& add_row) {
  return Gather<Item>(client, prototype, inputs,
                      [&](ResponseTo<Request>& reply, NameReceiver& names, Item* items) {
                        ForEachGroup(reply.groups(), [&](const RowGroup& group) {
                          Item& item = items[group.item];
                          if constexpr (requires { item.total; }) item.total = group.total;
                          for (int row = group.begin; row < group.end; ++row)
                            add_row(reply, names, row, item);
                        });
                      });
}

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_GATHER_H_

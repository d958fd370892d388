#include "server/local/local_service.h"

#include <optional>
#include <utility>

#include "absl/time/clock.h"
#include "core/base/status_macros.h"
#include "core/base/thread_pool.h"
#include "server/limits.h"
#include "server/local/answers.h"
#include "server/local/catalog.h"
#include "server/local/describe.h"

namespace rif::server {
namespace {

class LocalService : public QueryService {
 public:
  // The daemon checks its requests itself, and gives no `limits`.
  LocalService(const Catalog& catalog, Execution execution,
               std::optional<Limits> limits = std::nullopt)
      : catalog_(catalog), execution_(std::move(execution)), limits_(limits) {}

  absl::Status ListIndexes(const Call& /*call*/, const v1::ListIndexesRequest& /*request*/,
                           Replies<v1::ListIndexesResponse> replies) override {
    v1::ListIndexesResponse response;
    for (const PinnedIndex& served : catalog_.List()) Describe(*served, *response.add_indexes());
    return replies(response);
  }

  absl::Status Count(const Call& call, const v1::CountRequest& request,
                     Replies<v1::CountResponse> replies) override {
    RIF_ASSIGN_OR_RETURN(const PinnedIndex served, IndexFor(request));
    v1::CountResponse response;
    auto& counts = *response.mutable_counts();
    counts.Resize(request.patterns_size(), 0);
    RIF_RETURN_IF_ERROR(served->index->CountMatches(
        PatternsOf(request), {request.both_strands(), GlobsOf(request), ToleranceOf(request)},
        std::span(counts.mutable_data(), counts.size()), ExecutionOf(call)));
    Describe(*served, *response.mutable_origin());
    return replies(response);
  }

#define RIF_STREAM_LOCALLY(Name)                                        \
  absl::Status Name(const Call& call, const v1::Name##Request& request, \
                    Replies<v1::Name##Response> replies) override {     \
    return Stream(call, request, replies);                              \
  }
  RIF_FOR_EACH_STREAMING_RPC(RIF_STREAM_LOCALLY)
#undef RIF_STREAM_LOCALLY

 private:
  template <typename Request>
  absl::StatusOr<PinnedIndex> IndexFor(const Request& request) const {
    if (limits_) RIF_RETURN_IF_ERROR(CheckRequest(request, *limits_));
    return catalog_.Find(request.target().index());
  }

  Execution ExecutionOf(const Call& call) const {
    Execution execution = execution_;
    if (call.one_thread) execution.pool = nullptr;
    execution.checkpoint = [&call] {
      if (call.deadline != absl::InfiniteFuture() && absl::Now() >= call.deadline) {
        return absl::DeadlineExceededError("the deadline has passed");
      }
      return call.checkpoint ? call.checkpoint() : absl::OkStatus();
    };
    return execution;
  }

  template <typename Request, typename Response>
  absl::Status Stream(const Call& call, const Request& request, Replies<Response> replies) {
    RIF_ASSIGN_OR_RETURN(const PinnedIndex served, IndexFor(request));
    ReplyWriter<Response> writer(*served, call, replies);
    absl::Status status = Answer(request, ExecutionOf(call), writer);
    if (status.ok()) return writer.Send();
    // An unknown name or a bad region may only be a symptom of an overwritten file.
    RIF_RETURN_IF_ERROR(served->index->CheckUnchanged());
    return status;
  }

  const Catalog& catalog_;
  const Execution execution_;
  const std::optional<Limits> limits_;
};

// A base class, so that these are made before the service that refers to them.
struct OwnResources {
  explicit OwnResources(int threads) : pool(threads) {}

  ThreadPool pool;
  Catalog catalog;
};

struct SelfContainedService : OwnResources, LocalService {
  explicit SelfContainedService(const LocalOptions& options)
      : OwnResources(options.threads),
        LocalService(catalog,
                     options.limited
                         ? ExecutionWithin({.search_steps = options.max_search_steps}, pool)
                         : Execution{.pool = &pool, .max_search_steps = options.max_search_steps},
                     options.limited ? std::optional(Limits()) : std::nullopt) {}
};

}  // namespace

std::unique_ptr<QueryService> MakeLocalService(const Catalog& catalog, const Execution& execution) {
  return std::make_unique<LocalService>(catalog, execution);
}

absl::StatusOr<std::unique_ptr<QueryService>> OpenLocalService(const std::string& path,
                                                               const LocalOptions& options) {
  auto service = std::make_unique<SelfContainedService>(options);
  RIF_ASSIGN_OR_RETURN(PinnedIndex index, LoadIndex(path, {options.verify, &service->pool}));
  service->catalog.Put(std::move(index));
  return service;
}

}  // namespace rif::server

// The common part of the verbs that stream their items through batched calls.
#ifndef RIF_CLIENT_QUERY_VERBS_BATCH_VERB_H_
#define RIF_CLIENT_QUERY_VERBS_BATCH_VERB_H_

#include <atomic>
#include <cstdint>
#include <memory>

#include "client/lib/client.h"
#include "client/lib/pipeline.h"
#include "client/query_verbs/query_verb.h"
#include "client/rows/output.h"
#include "client/rows/row_writer.h"
#include "core/base/mutex.h"

namespace rif {

// Each worker reads a batch, makes its call and formats the replies into a buffer of its own; the
// buffers are written in input order.
class BatchVerb : public QueryVerb {
 public:
  void Declare(Flags& flags) final;
  absl::Status Run(const client::Client& client) final;

 protected:
  class Worker : public client::BatchWorker {
   public:
    explicit Worker(BatchVerb& verb)
        : verb_(verb), output_(verb.caller().write), rows_(output_, verb.caller().json) {}

    absl::StatusOr<bool> Take() final;
    absl::Status Work(const client::Turn& turn) final;

   protected:
    // Empties the request.
    virtual void Clear() = 0;
    // Moves an item from the input into the request and returns its size, or 0 at the end.
    virtual absl::StatusOr<size_t> AddItem() = 0;
    // Makes the call, with Send, and prints its replies.
    virtual absl::Status Answer(const client::Turn& turn) = 0;

    RowWriter& rows() { return rows_; }

    template <typename Request, typename Print>
    absl::Status Send(const Request& request, const client::Turn& turn, const Print& print) {
      const auto receive = [&](const client::ResponseTo<Request>& reply) {
        verb_.Record(reply.origin());
        print(reply);
        return output_.status();
      };
      return verb_.client().Send(request, receive, CallFor(turn));
    }

   private:
    Call CallFor(const client::Turn& turn) const;

    BatchVerb& verb_;
    Output output_;
    RowWriter rows_;
    size_t first_item_ = 0;
    size_t items_ = 0;
    bool is_one_of_many_ = false;
  };

  virtual void DeclareOwn(Flags& flags) = 0;
  virtual absl::Status OpenInput() = 0;
  virtual std::unique_ptr<Worker> MakeWorker() = 0;

  const client::Client& client() const { return *client_; }

 private:
  void Record(const v1::Origin& origin);

  uint64_t most_batch_items_ = client::ClientOptions().batch_items;
  const client::Client* client_ = nullptr;

  size_t items_taken_ = 0;
  bool input_ended_ = false;
  std::atomic<size_t> batch_items_ = 256;
  Mutex provenance_mutex_;
  client::Provenance provenance_ ABSL_GUARDED_BY(provenance_mutex_);
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_BATCH_VERB_H_

// The common part of the verbs that stream their items through batched calls.
#ifndef RIF_CLIENT_CLI_VERBS_BATCH_VERB_H_
#define RIF_CLIENT_CLI_VERBS_BATCH_VERB_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>

#include "client/cli/backend.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/lib/client.h"
#include "client/lib/pipeline.h"
#include "client/rows/output.h"
#include "client/rows/row_writer.h"

namespace rif::cli {

// Each worker reads a batch, makes its call and formats the replies into a buffer of its own; the
// buffers are written in input order.
class BatchVerb : public Verb {
 public:
  void Declare(Flags& flags) final;
  absl::Status Run() final;

 protected:
  class Worker : public client::BatchWorker {
   public:
    explicit Worker(BatchVerb& verb) : verb_(verb), rows_(output_, verb.json_) {}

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
  // Called before the index is opened, which may take long.
  virtual absl::Status CheckArguments() const = 0;
  virtual absl::Status OpenInput() = 0;
  virtual std::unique_ptr<Worker> MakeWorker() = 0;

  const client::Client& client() const { return client_; }
  bool json() const { return json_; }

 private:
  void Record(const v1::Origin& origin);

  Backend backend_;
  bool json_ = false;
  uint64_t most_batch_items_ = client::ClientOptions().batch_items;
  client::Client client_{nullptr};

  size_t items_taken_ = 0;
  bool input_ended_ = false;
  std::atomic<size_t> batch_items_ = 256;
  ProgressMeter progress_{ProgressMeter::Unit::kQueries, /*prints_results=*/true};
  std::mutex provenance_mutex_;
  client::Provenance provenance_;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_VERBS_BATCH_VERB_H_

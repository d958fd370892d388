// Computes the prefix-free parse of a stream of documents.
#ifndef RIF_CORE_CONSTRUCT_PARSE_PARSER_H_
#define RIF_CORE_CONSTRUCT_PARSE_PARSER_H_

#include <cstdint>
#include <functional>
#include <future>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "core/base/thread_pool.h"
#include "core/construct/parse/parse.h"

namespace rif {

// With more than one thread, a batch is parsed on all of them while the next is being read.
class Parser {
 public:
  // `check` sees the parse after each batch, and may stop it.
  Parser(const ParseOptions& options, ThreadPool& pool,
         std::function<absl::Status(const Parse&)> check);

  absl::Status Append(std::string_view bytes);
  absl::Status EndDocument();
  // Call after the last document has ended.
  absl::StatusOr<Parse> Finish();

 private:
  struct Batch {
    std::string bytes;
    std::vector<uint64_t> document_ends;
  };
  struct HashedPhrase {
    Phrase phrase;
    uint64_t hash = 0;
  };
  struct KnownPhrase {
    uint64_t hash;
    uint32_t id;
  };
  struct Hash {
    using is_transparent = void;
    template <typename Key>
    size_t operator()(const Key& key) const {
      return key.hash;
    }
  };
  struct Equal {
    using is_transparent = void;
    bool operator()(const KnownPhrase& left, const KnownPhrase& right) const {
      return left.id == right.id;
    }
    bool operator()(const KnownPhrase& left, const HashedPhrase& right) const {
      return left.hash == right.hash && parse->phrase(left.id) == right.phrase;
    }
    const Parse* parse;
  };

  absl::Status SubmitIfFull();
  absl::Status Wait();
  absl::Status ParseBatch(const Batch& batch);
  std::vector<uint64_t> FindWindows(uint64_t begin, uint64_t end) const;
  void AddPhrases(std::vector<HashedPhrase>& phrases);

  const ParseOptions options_;
  ThreadPool& pool_;
  const std::function<absl::Status(const Parse&)> check_;
  Batch filling_;

  // These belong to the batch being parsed.
  Batch parsing_;
  std::string open_;  // The unfinished phrase, and then the batch.
  bool open_starts_document_ = true;
  bool in_first_document_ = true;
  Parse parse_;
  absl::flat_hash_set<KnownPhrase, Hash, Equal> known_;

  std::future<absl::Status> running_;  // Last, so that destruction waits for it first.
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_PARSE_PARSER_H_

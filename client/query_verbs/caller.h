// Whoever a query verb works for: a shell, or a request over HTTP.
#ifndef RIF_CLIENT_QUERY_VERBS_CALLER_H_
#define RIF_CLIENT_QUERY_VERBS_CALLER_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "client/lib/results.h"
#include "client/rows/output.h"

namespace rif {

struct Caller {
  // Called in the order of the rows, by one thread at a time.
  Output::Writer write = nullptr;
  // Takes a warning or remark, from any thread.
  std::function<void(std::string_view)> note = nullptr;
  // Takes the number of items that have been answered, in turn. May be empty.
  std::function<void(uint64_t)> progress = nullptr;
  bool json = false;
  // The caller shares this process's files and standard output.
  bool at_shell = false;
};

// Gives the first few notes of one kind, and in the end how many there were. Thread-safe.
class RepeatedNote {
 public:
  RepeatedNote(const Caller& caller, const char* what) : caller_(caller), what_(what) {}
  ~RepeatedNote() {
    if (count_ > kMostShown) caller_.note(absl::StrCat(count_.load(), " ", what_, " in all"));
  }

  template <typename MakeMessage>
  void Add(MakeMessage make_message) {
    if (count_++ < kMostShown) caller_.note(make_message());
  }

 private:
  static constexpr uint64_t kMostShown = 10;

  const Caller& caller_;
  const char* what_;
  std::atomic<uint64_t> count_ = 0;
};

// Warns if an answer lacked shards or came from several versions of the index.
void WarnAbout(const client::Provenance& provenance, const Caller& caller);

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_CALLER_H_

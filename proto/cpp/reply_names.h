// The names of the documents in a stream of replies. Either each message has a map of all that it
// mentions, or each name comes once, in `new_names`.
#ifndef RIF_PROTO_CPP_REPLY_NAMES_H_
#define RIF_PROTO_CPP_REPLY_NAMES_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// The metadata of a call that has Call::names_once.
inline constexpr char kNamesHeader[] = "rif-names";
inline constexpr char kNamesOnce[] = "once";

template <typename Response>
concept NamesDocuments = requires(const Response& reply) {
  reply.new_names();
};

class NameSender {
 public:
  explicit NameSender(bool once) : once_(once) {}

  // Makes sure that the receiver of `message` can name the document. Returns the bytes that this
  // added, as an estimate that errs on the large side.
  template <typename Response, typename NameOf>
  size_t Add(Response& message, uint64_t document, NameOf name_of) {
    uint64_t& known = sent_[document / 64];
    const uint64_t bit = uint64_t{1} << document % 64;
    if ((known & bit) != 0) return 0;
    known |= bit;
    std::string* name = nullptr;
    if (once_) {
      message.mutable_new_names()->add_documents(document);
      name = message.mutable_new_names()->add_names();
    } else {
      name = &(*message.mutable_document_names())[document];
    }
    *name = name_of(document);
    const size_t bytes = name->size() + kBytesBesideAName;
    held_bytes_ += bytes;
    return bytes;
  }

  // Call before each message is sent.
  template <typename Response>
  void Finish(Response& message) {
    if constexpr (NamesDocuments<Response>) {
      if (once_) message.mutable_new_names()->set_fresh_start(fresh_);
    }
    fresh_ = !once_ || held_bytes_ > kMostHeldBytes;
    if (!fresh_) return;
    sent_.clear();
    held_bytes_ = 0;
  }

 private:
  static constexpr size_t kBytesBesideAName = 18;
  static constexpr size_t kMostHeldBytes = size_t{16} << 20;  // By the receiver.

  const bool once_;
  bool fresh_ = true;
  size_t held_bytes_ = 0;
  absl::flat_hash_map<uint64_t, uint64_t> sent_;  // A bit for each document.
};

class NameReceiver {
 public:
  using Encode = std::function<std::string(std::string_view)>;

  // Keeps each name as `encode` gives it, if that is set.
  explicit NameReceiver(Encode encode = nullptr) : encode_(std::move(encode)) {}

  // Call with each reply of a stream, in order.
  template <typename Response>
  void Read(const Response& reply) {
    if constexpr (NamesDocuments<Response>) {
      const v1::NewNames& added = reply.new_names();
      if (!reply.has_new_names() || added.fresh_start()) {
        places_.clear();
        text_.clear();
      }
      for (const auto& [document, name] : reply.document_names()) Keep(document, name);
      for (int i = 0; i < std::min(added.documents_size(), added.names_size()); ++i)
        Keep(added.documents(i), added.names(i));
    }
  }

  // Valid until the next call. A document that has no name goes by its number.
  std::string_view operator[](uint64_t document) {
    const auto found = places_.find(document);
    const Place place =
        found != places_.end() ? found->second : Keep(document, std::to_string(document));
    return {text_.data() + place.begin, place.size};
  }

 private:
  struct Place {
    uint64_t begin : 36;
    uint64_t size : 28;
  };

  Place Keep(uint64_t document, std::string_view name) {
    const size_t begin = text_.size();
    text_ += encode_ ? std::string_view(encode_(name)) : name;
    return places_[document] = {begin, text_.size() - begin};
  }

  Encode encode_;
  std::string text_;
  absl::flat_hash_map<uint64_t, Place> places_;
};

// The paths of the input files, from the replies to a ListDocuments with `details`.
struct SourceNames {
  void Read(const v1::ListDocumentsResponse& reply) {
    all.insert(all.end(), reply.source_names().begin(), reply.source_names().end());
  }
  std::string_view operator[](uint64_t source) const {
    return source < all.size() ? std::string_view(all[source]) : "";
  }

  std::vector<std::string> all;
};

}  // namespace rif

#endif  // RIF_PROTO_CPP_REPLY_NAMES_H_

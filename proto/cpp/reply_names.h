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
#include "core/base/prefetch.h"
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
    const uint64_t word = document / 64;
    if (word < low_sent_.size() && (low_sent_[word] >> document % 64 & 1) != 0) [[likely]]
      return 0;
    return AddUnlessSent(message, document, name_of);
  }

  // Call before each message is sent.
  template <typename Response>
  void Finish(Response& message) {
    if constexpr (NamesDocuments<Response>) {
      if (once_) message.mutable_new_names()->set_fresh_start(fresh_);
    }
    fresh_ = !once_ || held_bytes_ > kMostHeldBytes;
    if (!fresh_) return;
    low_sent_.clear();
    other_sent_.clear();
    held_bytes_ = 0;
  }

 private:
  static constexpr size_t kBytesBesideAName = 18;
  static constexpr size_t kMostHeldBytes = size_t{16} << 20;  // By the receiver.
  static constexpr size_t kMostLowWords = 1 << 12;

  template <typename Response, typename NameOf>
  size_t AddUnlessSent(Response& message, uint64_t document, NameOf name_of) {
    const uint64_t word = document / 64;
    if (word < kMostLowWords && word >= low_sent_.size()) low_sent_.resize(word + 1);
    uint64_t& known = word < kMostLowWords ? low_sent_[word] : other_sent_[word];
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

  const bool once_;
  bool fresh_ = true;
  size_t held_bytes_ = 0;
  // A bit for each document. Those of low numbers are in an array, which is quicker.
  std::vector<uint64_t> low_sent_;
  absl::flat_hash_map<uint64_t, uint64_t> other_sent_;
};

class NameReceiver {
 public:
  using Encode = std::function<std::string(std::string_view)>;

  // So many bytes after the end of any name may be read, which lets it be copied in whole blocks.
  static constexpr size_t kSlack = 64;

  // Keeps each name as `encode` gives it, if that is set.
  explicit NameReceiver(Encode encode = nullptr) : encode_(std::move(encode)) {}

  // Call with each reply of a stream, in order.
  template <typename Response>
  void Read(const Response& reply) {
    if constexpr (NamesDocuments<Response>) {
      const v1::NewNames& added = reply.new_names();
      if (!reply.has_new_names() || added.fresh_start()) {
        low_places_.clear();
        other_places_.clear();
        text_.assign(kSlack, 0);
        names_ = 0;
      }
      names_ += reply.document_names_size() + added.names_size();
      for (const auto& [document, name] : reply.document_names()) Keep(document, name);
      for (int i = 0; i < std::min(added.documents_size(), added.names_size()); ++i)
        Keep(added.documents(i), added.names(i));
    }
  }

  // Valid until the next call. A document that has no name goes by its number.
  std::string_view operator[](uint64_t document) {
    Place place = document < low_places_.size() ? low_places_[document] : Place{};
    if (place.begin == 0) [[unlikely]]
      place = FindOther(document);
    return {text_.data() + place.begin, place.size};
  }

  // Overlap the cache misses of a loop over many hits: call the first some hits before the second.
  void PrefetchPlace(uint64_t document) const {
    if (document < low_places_.size()) PrefetchLine(&low_places_[document]);
  }
  void PrefetchName(uint64_t document) const {
    if (document < low_places_.size()) PrefetchLine(&text_[low_places_[document].begin]);
  }

 private:
  // In `text_`, where no name begins at 0.
  struct Place {
    uint64_t begin : 36;
    uint64_t size : 28;
  };

  Place FindOther(uint64_t document) {
    const auto found = other_places_.find(document);
    return found != other_places_.end() ? found->second : Keep(document, std::to_string(document));
  }

  Place Keep(uint64_t document, std::string_view name) {
    constexpr uint64_t kMostNumbersAName = 16;
    text_.resize(std::max<size_t>(text_.size() - kSlack, 1));
    const size_t begin = text_.size();
    text_ += encode_ ? std::string_view(encode_(name)) : name;
    const Place place = {begin, text_.size() - begin};
    text_.append(kSlack, 0);
    if (document >= kMostNumbersAName * names_) return other_places_[document] = place;
    if (document >= low_places_.size()) low_places_.resize(document + 1);
    return low_places_[document] = place;
  }

  Encode encode_;
  std::string text_ = std::string(kSlack, 0);
  uint64_t names_ = 0;
  // An array by document is several times as quick as a map, so it takes the numbers that are low
  // enough to keep it small.
  std::vector<Place> low_places_;
  absl::flat_hash_map<uint64_t, Place> other_places_;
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

// The search ranges of all strings of k common letters, which spares a search its costliest steps.
#ifndef RIF_CORE_TABLES_KMER_TABLE_H_
#define RIF_CORE_TABLES_KMER_TABLE_H_

#include <array>
#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/format/container.h"
#include "core/tables/alphabet.h"

namespace rif {

// A view of the sections "kmers.*". A k-mer's slot is its value as a number whose digits are the
// table's letters. Each slot has two cursors, those of the range's first and last suffix,
// encoded; both are 0 if it is empty.
class KmerTable {
 public:
  static constexpr uint64_t kMostSlots = uint64_t{1} << 28;

  static absl::StatusOr<KmerTable> Open(const Container& container, const Alphabet& alphabet);

  uint64_t k() const { return k_; }
  uint64_t slots() const { return cursors_.size() / 2; }
  // How many letters are common, and a byte's digit: at least base() if it has none.
  uint64_t base() const { return base_; }
  uint64_t DigitOf(char byte) const { return digits_[static_cast<uint8_t>(byte)]; }
  const PackedArray& cursors() const { return cursors_; }
  void Prefetch(uint64_t slot) const {
    cursors_.Prefetch(2 * slot);
    cursors_.Prefetch(2 * slot + 3);  // A word is read from the start of the second.
  }

  // The slot of the pattern's last k bytes; at least slots() if they have none.
  uint64_t SlotOf(std::string_view pattern) const {
    if (pattern.size() < k_) return slots();
    uint64_t slot = 0;
    for (const char byte : pattern.substr(pattern.size() - k_)) {
      slot = slot * base_ + digits_[static_cast<uint8_t>(byte)];
    }
    return slot;
  }

 private:
  uint64_t k_ = 0;
  uint64_t base_ = 0;
  std::array<uint32_t, 256> digits_ = {};  // kMostSlots for other bytes.
  PackedArray cursors_;
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_KMER_TABLE_H_

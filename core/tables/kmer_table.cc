#include "core/tables/kmer_table.h"

#include "core/base/status_macros.h"

namespace rif {

absl::StatusOr<KmerTable> KmerTable::Open(const Container& container, const Alphabet& alphabet) {
  RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("kmers.length", 1));
  RIF_ASSIGN_OR_RETURN(const PackedArray symbols, container.Array("kmers.symbols"));
  KmerTable table;
  table.k_ = fields[0];
  table.base_ = symbols.size();
  uint64_t slots = 1;
  const bool plausible = table.k_ <= 32 && table.base_ <= 256;
  for (uint64_t i = 0; plausible && i < table.k_ && slots <= kMostSlots; ++i) slots *= table.base_;
  if (!plausible || slots > kMostSlots) return DamagedSection("kmers.length", "it is too large");
  RIF_ASSIGN_OR_RETURN(table.cursors_, container.Array("kmers.cursors", 2 * slots));

  table.digits_.fill(kMostSlots);
  for (uint32_t digit = 0; digit < table.base_; ++digit) {
    for (int byte = 0; byte < 256; ++byte) {
      if (alphabet.SymbolOf(static_cast<char>(byte)) == symbols[digit]) table.digits_[byte] = digit;
    }
  }
  return table;
}

}  // namespace rif

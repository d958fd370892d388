#include "core/tables/stride_table.h"

#include "core/base/status_macros.h"
#include "core/tables/kmer_table.h"

namespace rif {

absl::StatusOr<StrideTable> StrideTable::Open(const Container& container, const Alphabet& alphabet,
                                              uint64_t text_size) {
  StrideTable table;
  if (!container.Has("strides.lengths")) return table;
  RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("strides.lengths", 2));
  table.letters_ = fields[0];
  table.kmer_length_ = fields[1];
  if (table.letters_ != 4 && table.letters_ != 8 && table.letters_ != 16)
    return DamagedSection("strides.lengths", "a stride is not of 4, 8 or 16 letters");
  const uint64_t bits = table.digit_bits_ = kKeyBits / table.letters_;
  if (table.kmer_length_ >= table.letters_ ||
      uint64_t{1} << table.kmer_length_ * bits > KmerTable::kMostSlots)
    return DamagedSection("strides.lengths", "its k-mers are too long");
  RIF_ASSIGN_OR_RETURN(table.kmer_cursors_,
                       container.Array("strides.kmers", uint64_t{2} << table.kmer_length_ * bits));
  RIF_ASSIGN_OR_RETURN(table.moves_, MoveTable::Open(container, "strides", kKeyBits + 1));
  if (table.moves_.shape().size != text_size)
    return DamagedSection("strides.shape", "its size is not LF's");

  RIF_ASSIGN_OR_RETURN(const PackedArray symbols, container.Array("strides.symbols"));
  if (symbols.size() > uint64_t{1} << bits)
    return DamagedSection("strides.symbols", "there are more than digits");
  table.digits_.fill(kRareDigit);
  std::array<char, 256> bytes = {};
  for (uint64_t digit = 0; digit < symbols.size(); ++digit) {
    bytes[digit] = alphabet.ByteOf(symbols[digit]);
    for (int byte = 0; byte < 256; ++byte) {
      if (alphabet.SymbolOf(static_cast<char>(byte)) == symbols[digit]) table.digits_[byte] = digit;
    }
  }
  for (uint64_t byte = 0; byte < 256; ++byte) {
    for (uint64_t i = 0; i < 8 / bits; ++i)
      table.spellings_[byte][i] = bytes[byte >> i * bits & LowMask(bits)];
  }
  table.has_four_letters_ = bits == 2 && symbols.size() == 4;
  for (size_t digit = 0; digit < table.repeated_.size(); ++digit)
    table.repeated_[digit].fill(bytes[digit]);
  return table;
}

absl::Status StrideTable::CheckReferences() const {
  if (empty()) return absl::OkStatus();
  RIF_RETURN_IF_ERROR(moves_.CheckReferences("strides", 2 * kHole));
  return CheckEntriesBelow("strides.kmers", kmer_cursors_,
                           (moves_.shape().rows << moves_.shape().last_bits) + 1);
}

}  // namespace rif

// Arrays of integers with a fixed number of bits each, lowest bits first.
#ifndef RIF_CORE_BASE_PACKED_ARRAY_H_
#define RIF_CORE_BASE_PACKED_ARRAY_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "core/base/large_vector.h"
#include "core/base/prefetch.h"

namespace rif {

static_assert(std::endian::native == std::endian::little, "index files are read in place");

inline uint64_t LoadWord(const void* address) {
  uint64_t word;
  std::memcpy(&word, address, sizeof word);
  return word;
}

inline void StoreWord(void* address, uint64_t word) { std::memcpy(address, &word, sizeof word); }

constexpr uint64_t LowMask(unsigned bits) {
  return bits >= 64 ? ~uint64_t{0} : (uint64_t{1} << bits) - 1;
}

// The bits that the values up to `largest` need; at least 1.
constexpr unsigned BitsFor(uint64_t largest) { return std::bit_width(largest | 1); }

// An entry must lie within the 8 bytes from its first.
constexpr bool IsPackableWidth(uint64_t width) {
  return (width >= 1 && width <= 57) || width == 64;
}

// A view of memory that has 8 readable bytes after it. An index past the end reads the padding, so
// no stored value, however damaged, leads outside the array.
class PackedArray {
 public:
  PackedArray() = default;
  PackedArray(const uint8_t* data, uint64_t size, unsigned width)
      : data_(data), size_(size), mask_(LowMask(width)), width_(width) {}

  uint64_t operator[](uint64_t index) const {
    const uint64_t bit = std::min(index, size_) * width_;
    return (LoadWord(data_ + bit / 8) >> (bit % 8)) & mask_;
  }
  void Prefetch(uint64_t index) const { PrefetchLine(data_ + std::min(index, size_) * width_ / 8); }

  // In the ascending entries [begin, end), the first that exceeds `value`, or `end`.
  uint64_t UpperBound(uint64_t value, uint64_t begin, uint64_t end) const {
    while (begin < end) {
      const uint64_t middle = begin + (end - begin) / 2;
      if ((*this)[middle] <= value) {
        begin = middle + 1;
      } else {
        end = middle;
      }
    }
    return begin;
  }
  uint64_t UpperBound(uint64_t value) const { return UpperBound(value, 0, size_); }

  // Bytes [begin, end) of the array's memory, clipped to it.
  std::string_view Bytes(uint64_t begin = 0, uint64_t end = ~uint64_t{0}) const {
    end = std::min(end, (size_ * width_ + 7) / 8);
    begin = std::min(begin, end);
    return {reinterpret_cast<const char*>(data_) + begin, end - begin};
  }

  uint64_t size() const { return size_; }
  unsigned width() const { return width_; }
  const uint8_t* data() const { return data_; }

 private:
  static constexpr uint8_t kNothing[8] = {};

  const uint8_t* data_ = kNothing;
  uint64_t size_ = 0;
  uint64_t mask_ = 1;
  unsigned width_ = 1;
};

// Owns a packed array, at first all zero. Setting an entry rewrites its neighbours' bytes, so
// threads may not share one while they write.
class PackedVector {
 public:
  PackedVector() : PackedVector(0, 1) {}
  PackedVector(uint64_t size, unsigned width) : width_(width) { Resize(size); }

  // Holds `values` in the least width that fits them all.
  static PackedVector Of(std::span<const uint64_t> values) {
    PackedVector packed(values.size(), BitsFor(values.empty() ? 0 : std::ranges::max(values)));
    for (uint64_t i = 0; i < values.size(); ++i) packed.Set(i, values[i]);
    return packed;
  }

  uint64_t operator[](uint64_t index) const { return view()[index]; }
  uint64_t size() const { return size_; }
  PackedArray view() const { return {bytes_.data(), size_, width_}; }

  // Keeps the value's low bits. Touches only whole aligned words, which keeps consecutive writes
  // from stalling on each other.
  void Set(uint64_t index, uint64_t value) {
    const uint64_t bit = index * width_;
    const uint64_t mask = LowMask(width_);
    value &= mask;
    const unsigned shift = bit % 64;
    uint8_t* word = &bytes_[bit / 64 * 8];
    StoreWord(word, (LoadWord(word) & ~(mask << shift)) | value << shift);
    if (shift + width_ > 64) {
      StoreWord(word + 8, (LoadWord(word + 8) & ~(mask >> (64 - shift))) | value >> (64 - shift));
    }
  }
  void PushBack(uint64_t value) {
    Resize(size_ + 1);
    Set(size_ - 1, value);
  }

 private:
  void Resize(uint64_t size) {
    size_ = size;
    bytes_.Grow(size * width_ / 8 + 16);
  }

  LargeVector<uint8_t> bytes_;
  uint64_t size_ = 0;
  unsigned width_;
};

}  // namespace rif

#endif  // RIF_CORE_BASE_PACKED_ARRAY_H_

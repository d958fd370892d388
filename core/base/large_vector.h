// The builder's big arrays.
#ifndef RIF_CORE_BASE_LARGE_VECTOR_H_
#define RIF_CORE_BASE_LARGE_VECTOR_H_

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace rif {

// Zeroed memory that grows without copying and goes back to the system when freed, on huge pages
// once it is large. std::vector would hold the old and the new array while growing.
class GrowingMemory {
 public:
  GrowingMemory() = default;
  GrowingMemory(GrowingMemory&& other) noexcept { *this = std::move(other); }
  GrowingMemory& operator=(GrowingMemory&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~GrowingMemory();

  void* data() const { return data_; }
  size_t bytes() const { return bytes_; }
  // Throws std::bad_alloc, as the standard containers do.
  void Grow(size_t bytes);

 private:
  void* data_ = nullptr;
  size_t bytes_ = 0;
};

// A vector of plain values that never shrinks. New entries are zero.
template <typename T>
class LargeVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  LargeVector() = default;
  explicit LargeVector(size_t size) { Grow(size); }
  LargeVector(LargeVector&& other) noexcept { *this = std::move(other); }
  LargeVector& operator=(LargeVector&& other) noexcept {
    GrowingMemory old = std::move(memory_);
    memory_ = std::move(other.memory_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  void Grow(size_t size) {
    if (size * sizeof(T) > memory_.bytes()) memory_.Grow(size * sizeof(T));
    size_ = std::max(size_, size);
  }
  void push_back(const T& value) {
    Grow(size_ + 1);
    back() = value;
  }
  void Append(std::span<const T> values) {
    Grow(size_ + values.size());
    std::copy(values.begin(), values.end(), end() - values.size());
  }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() { return static_cast<T*>(memory_.data()); }
  const T* data() const { return static_cast<const T*>(memory_.data()); }
  T& operator[](size_t index) { return data()[index]; }
  const T& operator[](size_t index) const { return data()[index]; }
  T& back() { return data()[size_ - 1]; }
  const T& back() const { return data()[size_ - 1]; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }

 private:
  GrowingMemory memory_;
  size_t size_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_BASE_LARGE_VECTOR_H_

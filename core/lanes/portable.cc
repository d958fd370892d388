#include "core/lanes/steps.h"

namespace rif {
namespace {

// Two words, which every 64-bit processor has instructions for.
struct PortableWords {
  static constexpr size_t kWidth = 2;
  using Vector = uint64_t __attribute__((vector_size(16)));
  using Signed = int64_t __attribute__((vector_size(16)));

  static Vector Negative(Vector words) {
    return reinterpret_cast<Vector>(reinterpret_cast<Signed>(words) >> 63);
  }
  static Vector Equal(Vector left, Vector right) { return Negative((left ^ right) - 1); }
  static Vector Select(Vector mask, Vector if_set, Vector if_clear) {
    return if_clear ^ ((if_set ^ if_clear) & mask);
  }
  static Vector Min(Vector left, Vector right) {
    return right + ((left - right) & Negative(left - right));
  }
  using Shift = uint64_t;
  static Shift ShiftBy(uint64_t bits) { return bits; }
  static uint64_t Bits(Vector mask) { return (mask[0] & 1) | (mask[1] & 2); }

  static void LoadPairs(const uint64_t* addresses, uint64_t offset, Vector& first, Vector& second) {
    Vector even;
    Vector odd;
    __builtin_memcpy(&even, reinterpret_cast<const void*>(addresses[0] + offset), sizeof even);
    __builtin_memcpy(&odd, reinterpret_cast<const void*>(addresses[1] + offset), sizeof odd);
    first = __builtin_shufflevector(even, odd, 0, 2);
    second = __builtin_shufflevector(even, odd, 1, 3);
  }
  static void StorePairs(const uint64_t* addresses, uint64_t offset, Vector first, Vector second) {
    const Vector even = __builtin_shufflevector(first, second, 0, 2);
    const Vector odd = __builtin_shufflevector(first, second, 1, 3);
    __builtin_memcpy(reinterpret_cast<void*>(addresses[0] + offset), &even, sizeof even);
    __builtin_memcpy(reinterpret_cast<void*>(addresses[1] + offset), &odd, sizeof odd);
  }
};

}  // namespace

const LaneSteps kPortableSteps = StepsFor<PortableWords>::All();

}  // namespace rif

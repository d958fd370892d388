// Parallel sorting of generated records.
#ifndef RIF_CORE_BASE_SORT_H_
#define RIF_CORE_BASE_SORT_H_

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/base/large_vector.h"
#include "core/base/packed_array.h"
#include "core/base/thread_pool.h"

namespace rif {

// Returns the records that generate(i, emit) emits for i in [0, count), ordered by key(record),
// which is below `key_bound`; ties come in any order. They are generated twice, so as to go
// straight into their buckets with no second array.
template <typename Record, typename Generate, typename Key>
LargeVector<Record> GenerateSorted(size_t count, uint64_t key_bound, Generate generate, Key key,
                                   ThreadPool& pool) {
  const unsigned bucket_bits = std::min({BitsFor(count / 16), 11U, BitsFor(key_bound)});
  const unsigned shift = BitsFor(key_bound) - bucket_bits;
  const size_t buckets = size_t{1} << bucket_bits;
  const size_t grain = count / pool.threads() + 1;
  std::vector<std::vector<size_t>> places(pool.threads(), std::vector<size_t>(buckets));
  const auto for_each_record = [&](auto visit) {
    pool.ParallelSlices(count, grain, [&](size_t begin, size_t end) {
      size_t* place = places[begin / grain].data();
      for (size_t i = begin; i < end; ++i) {
        generate(i, [&](const Record& record) { visit(record, place[key(record) >> shift]); });
      }
    });
  };

  for_each_record([](const Record&, size_t& place) { ++place; });
  size_t total = 0;
  for (size_t bucket = 0; bucket < buckets; ++bucket) {
    for (std::vector<size_t>& place : places) total += std::exchange(place[bucket], total);
  }
  LargeVector<Record> records(total);
  for_each_record([&](const Record& record, size_t& place) { records[place++] = record; });

  const std::vector<size_t>& ends = places.back();
  pool.ParallelFor(buckets, [&](size_t bucket) {
    Record* first = records.begin() + (bucket == 0 ? 0 : ends[bucket - 1]);
    const std::vector<Record> unsorted(first, records.begin() + ends[bucket]);
    // A second distribution leaves comparison sorting only a few records at a time.
    const unsigned fine_bits = std::min({BitsFor(unsorted.size()), 14U, shift});
    const auto fine = [&](const Record& record) {
      return (key(record) >> (shift - fine_bits)) & LowMask(fine_bits);
    };
    std::vector<size_t> place((size_t{1} << fine_bits) + 1);
    for (const Record& record : unsorted) ++place[fine(record) + 1];
    for (size_t i = 1; i < place.size(); ++i) place[i] += place[i - 1];
    for (const Record& record : unsorted) first[place[fine(record)]++] = record;
    size_t begin = 0;
    for (const size_t end : place) {
      if (end - begin > 1) std::ranges::sort(first + begin, first + end, {}, key);
      begin = end;
    }
  });
  return records;
}

}  // namespace rif

#endif  // RIF_CORE_BASE_SORT_H_

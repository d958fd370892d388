#include "core/construct/runs.h"

#include "core/base/status_macros.h"

namespace rif {

void Runs::Add(const Run& run) {
  text_size_ += run.length;
  if (size_ > 0 && open_.symbol == run.symbol) {
    open_.length += run.length;
    return samples_.Set(2 * size_ - 1, run.last);
  }
  if (size_++ > 0) {
    for (uint64_t number : {open_.symbol, open_.length}) {
      for (; number >= 0x80; number >>= 7) closed_.push_back(number | 0x80);
      closed_.push_back(number);
    }
  }
  open_ = {run.symbol, run.length};
  samples_.PushBack(run.first);
  samples_.PushBack(run.last);
}

absl::StatusOr<Runs> CollectRuns(
    uint64_t text_size, uint64_t count, uint64_t held,
    absl::FunctionRef<void(uint64_t, uint64_t, std::vector<Run>&)> produce, BuildContext& context) {
  Runs runs(text_size);
  const uint64_t wave = 2 * context.pool().threads();
  // One wave is joined while the next is produced.
  std::vector<std::vector<Run>> produced(wave);
  std::vector<std::vector<Run>> joining(wave);
  for (uint64_t base = 0; base < count + wave * kRunSlice; base += wave * kRunSlice) {
    std::swap(produced, joining);
    context.pool().ParallelFor(wave + 1, [&](size_t task) {
      if (task == 0) {
        for (const std::vector<Run>& slice : joining) {
          for (const Run& run : slice) runs.Add(run);
        }
        return;
      }
      const uint64_t begin = base + (task - 1) * kRunSlice;
      std::vector<Run> slice = std::move(produced[task - 1]);
      slice.clear();
      if (begin < count) produce(begin, std::min(count, begin + kRunSlice), slice);
      produced[task - 1] = std::move(slice);
    });
    context.Report("finding runs", runs.text_size(), text_size);
    RIF_RETURN_IF_ERROR(context.RequireMemory(std::max(held + runs.bytes(), runs.TableMemory())));
  }
  return runs;
}

}  // namespace rif

#include "core/tables/verify.h"

#include "core/base/status_macros.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

absl::Status VerifyRow(const TextIndex& index, uint64_t number) {
  const MoveTable& lf = index.lf;
  const MoveTable::Row row = lf.RowAt(number);
  const bool starts_run = number == 0 || lf.Symbol(row) != lf.Symbol(row - lf.stride());
  if (index.first_samples.size() > 0 &&
      starts_run != (index.first_samples[number] != index.size())) {
    return DamagedSection("samples.first", "the samples are not where the runs start");
  }
  if (!index.features.matching) return absl::OkStatus();

  const MoveTable& psi = index.psi;
  const MoveTable::Cursor there = psi.Find(lf.PositionOf(lf.Settle(lf.Move(lf.First(row)))));
  if (psi.Symbol(there.row) != lf.Symbol(row) ||
      psi.PositionOf(psi.Settle(psi.Move(there))) != lf.PositionOf(lf.First(row))) {
    return DamagedSection("psi.rows", "it is not the inverse of LF");
  }
  if (index.features.locate && starts_run && number > 0) {
    const MoveTable& phi = index.phi;
    if (phi.ExactPosition(phi.Move(phi.Find(index.last_samples[number - 1]))) !=
        index.first_samples[number]) {
      return DamagedSection("phi.rows", "it disagrees with the samples");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status VerifyTables(const TextIndex& index, const Execution& execution) {
  RIF_RETURN_IF_ERROR(index.lf.CheckStructure("lf"));
  if (index.features.locate) RIF_RETURN_IF_ERROR(index.phi.CheckStructure("phi"));
  if (index.features.matching) RIF_RETURN_IF_ERROR(index.psi.CheckStructure("psi"));
  constexpr size_t kSlice = 4096;
  return ForEachSlice(index.lf.shape().rows, kSlice, kSlice, execution,
                      [&](size_t begin, size_t end) {
                        for (size_t number = begin; number < end; ++number)
                          RIF_RETURN_IF_ERROR(VerifyRow(index, number));
                        return absl::OkStatus();
                      });
}

}  // namespace rif

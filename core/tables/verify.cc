#include "core/tables/verify.h"

#include <vector>

#include "core/base/status_macros.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

absl::Status VerifyPsi(const TextIndex& index, MoveTable::Row row) {
  const MoveTable& lf = index.lf;
  const MoveTable& psi = index.psi;
  const MoveTable::Cursor there = psi.Find(lf.PositionOf(lf.Settle(lf.Move(lf.First(row)))));
  if (psi.Symbol(there.row) == lf.Symbol(row) &&
      psi.PositionOf(psi.Settle(psi.Move(there))) == lf.PositionOf(lf.First(row)))
    return absl::OkStatus();
  return DamagedSection("psi.rows", "it is not the inverse of LF");
}

// For the places between each of these rows and the one before it, which for row 0 is the last.
absl::Status VerifySamples(const TextIndex& index, uint64_t begin, uint64_t end) {
  const MoveTable& lf = index.lf;
  const SaSamples& first = index.first_samples;
  const SaSamples& last = index.last_samples;
  std::vector<MoveTable::Cursor> firsts;
  std::vector<MoveTable::Cursor> lasts;
  for (uint64_t number = begin; number < end; ++number) {
    const uint64_t before = (number == 0 ? lf.shape().rows : number) - 1;
    const bool starts_run = BoundsARun(lf, number, RunEnd::kFirst);
    if (first.dense()
            ? starts_run != (first.values()[number] != index.size())
            : !starts_run && (first.IsMarked(number) || (!last.empty() && last.IsMarked(before))))
      return DamagedSection("samples.first", "the samples are not where the runs start");
    if (!starts_run) continue;
    firsts.push_back(lf.First(lf.RowAt(number)));
    if (!last.empty()) lasts.push_back(lf.Last(lf.RowAt(before)));
  }
  if (!first.Locate(lf, firsts) || !last.Locate(lf, lasts))
    return DamagedSection("samples.distance", "a run is further than that from any sample");
  for (size_t i = 0; index.features.locate && i < lasts.size(); ++i) {
    const uint64_t next =
        index.phi.ExactPosition(index.phi.Move(index.phi.Find(lasts[i].position)));
    const bool hole = !first.dense() && next == lasts[i].position;
    if (next != firsts[i].position && !hole)
      return DamagedSection("phi.rows", "it disagrees with the samples");
  }
  return absl::OkStatus();
}

// Follows LF from both ends of each of these rows of the strides. If the two have the same letters
// before them and stay equally far apart, so do all the ranks between.
absl::Status VerifyStrides(const TextIndex& index, uint64_t begin, uint64_t end) {
  const StrideTable& strides = index.strides;
  const MoveTable& moves = strides.moves();
  const MoveTable& lf = index.lf;
  std::vector<MoveTable::Cursor> ends;
  std::vector<MoveTable::Cursor> images;
  for (uint64_t number = begin; number < end; ++number) {
    for (const auto cursor : {moves.First(moves.RowAt(number)), moves.Last(moves.RowAt(number))}) {
      ends.push_back(lf.Find(moves.PositionOf(cursor)));
      images.push_back(moves.Move(cursor));
    }
  }
  std::vector<uint64_t> keys(ends.size());
  for (uint64_t place = strides.letters(); place-- > 0;) {
    for (size_t i = 0; i < ends.size(); ++i) {
      const MoveTable::Cursor cursor = lf.Settle(ends[i]);
      const uint64_t symbol = lf.Symbol(cursor.row);
      const char byte = index.alphabet.ByteOf(symbol);
      if (symbol < kFirstLetter || !strides.IsCommon(byte)) keys[i] |= StrideTable::kHole;
      if (keys[i] < StrideTable::kHole)
        keys[i] |= strides.KeyOf({&byte, 1}, 1, 1) << place * strides.digit_bits();
      lf.Prefetch((ends[i] = lf.Move(cursor)).row);
    }
  }
  lf.FindPositions(ends);
  moves.FindPositions(images);
  for (size_t i = 0; i < ends.size(); ++i) {
    if (keys[i] != moves.Symbol(moves.RowAt(begin + i / 2)) ||
        (keys[i] < StrideTable::kHole && ends[i].position != images[i].position))
      return DamagedSection("strides.rows", "it disagrees with LF");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status VerifyTables(const TextIndex& index, const Execution& execution) {
  RIF_RETURN_IF_ERROR(index.lf.CheckStructure("lf"));
  if (index.features.locate) RIF_RETURN_IF_ERROR(index.phi.CheckStructure("phi"));
  if (index.features.matching) RIF_RETURN_IF_ERROR(index.psi.CheckStructure("psi"));
  constexpr size_t kSlice = 4096;
  if (const MoveTable& moves = index.strides.moves(); !index.strides.empty()) {
    RIF_RETURN_IF_ERROR(moves.CheckStructure("strides"));
    RIF_RETURN_IF_ERROR(
        ForEachSlice(moves.shape().rows, kSlice, kSlice, execution,
                     [&](size_t begin, size_t end) { return VerifyStrides(index, begin, end); }));
  }
  return ForEachSlice(
      index.lf.shape().rows, kSlice, kSlice, execution, [&](size_t begin, size_t end) {
        for (size_t number = begin; index.features.matching && number < end; ++number)
          RIF_RETURN_IF_ERROR(VerifyPsi(index, index.lf.RowAt(number)));
        return index.first_samples.empty() ? absl::OkStatus() : VerifySamples(index, begin, end);
      });
}

}  // namespace rif

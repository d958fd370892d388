#include "core/tables/document_table.h"

#include <array>
#include <bit>
#include <numeric>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/lanes/instruction_set.h"

namespace rif {
namespace {

// Case is ignored, and only the first bytes of long names count.
size_t EditDistance(std::string_view left, std::string_view right) {
  constexpr size_t kLongest = 100;
  left = left.substr(0, kLongest);
  right = right.substr(0, kLongest);
  std::vector<size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < right.size(); ++j) {
      const bool differs = absl::ascii_tolower(letter) != absl::ascii_tolower(right[j]);
      const size_t best = std::min({diagonal + differs, row[j] + 1, row[j + 1] + 1});
      diagonal = std::exchange(row[j + 1], best);
    }
  }
  return row.back();
}

}  // namespace

absl::StatusOr<DocumentTable> DocumentTable::Open(const Container& container, const IndexInfo& info,
                                                  uint64_t text_size) {
  if (info.documents == 0 || info.documents >= text_size ||
      info.length != text_size - info.documents - 1) {
    return DamagedSection("summary", "its counts disagree with the text's size");
  }
  DocumentTable table;
  table.size_ = info.documents;
  table.text_size_ = text_size;
  table.shift_ = DirectoryShift(text_size, info.documents);
  table.numbered_ = info.kind == IndexKind::kLines;
  table.shard_ = info.shard;
  RIF_ASSIGN_OR_RETURN(table.starts_, container.Array("documents.starts", table.size_ + 1));
  RIF_ASSIGN_OR_RETURN(table.directory_,
                       container.Array("documents.directory", (text_size >> table.shift_) + 1));
  if (table.starts_.width() != 64 || table.directory_.width() != 64) {
    return DamagedSection("documents.starts", "it or its directory has the wrong width");
  }
  RIF_ASSIGN_OR_RETURN(table.names_, StringArray::Open(container, "documents.names"));
  RIF_ASSIGN_OR_RETURN(table.by_name_,
                       container.Array("documents.by_name", table.numbered_ ? 0 : table.size_));
  RIF_ASSIGN_OR_RETURN(table.sources_, StringArray::Open(container, "sources.names"));
  RIF_ASSIGN_OR_RETURN(table.source_ends_, container.Array("sources.ends", table.sources_.size()));
  return table;
}

absl::Status DocumentTable::CheckReferences() const {
  bool ordered = starts_[0] == 0 && starts_[size_] == text_size_ - 1;
  for (uint64_t slot = 0; slot < size_; ++slot) ordered &= starts_[slot] < starts_[slot + 1];
  if (!ordered) return DamagedSection("documents.starts", "the documents do not tile the text");
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("documents.directory", directory_, size_ << 32));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("documents.by_name", by_name_, names_.size()));
  RIF_RETURN_IF_ERROR(
      CheckEntriesBelow("documents.names.ends", names_.ends, names_.bytes.size() + 1));
  RIF_RETURN_IF_ERROR(
      CheckEntriesBelow("sources.names.ends", sources_.ends, sources_.bytes.size() + 1));
  return CheckEntriesBelow("sources.ends", source_ends_, size_ + 1);
}

void DocumentTable::Resolve(std::span<uint64_t> positions, uint64_t* documents) const {
  const DocumentLayout layout = {reinterpret_cast<uint64_t>(starts_.data()),
                                 reinterpret_cast<uint64_t>(directory_.data()), shift_, size_ - 1,
                                 text_size_ - 2};
  const auto resolve_one = [&](size_t i) {
    const uint64_t position = std::min(positions[i], layout.last_position);
    const uint64_t bucket = position >> shift_;
    const uint64_t first = std::min(directory_[bucket] >> 32, layout.last_slot);
    const uint64_t last = bucket + 1 < directory_.size() ? directory_[bucket + 1] >> 32 : size_;
    const uint64_t slot = starts_.UpperBound(position, first + 1, std::min(last + 1, size_)) - 1;
    documents[i] = layout.last_slot - slot;
    positions[i] = position - starts_[slot] - 1;
  };
  std::array<uint64_t, 4> unresolved;
  size_t done = 0;
  while (const size_t blocks =
             std::min((positions.size() - done) / kBlockLanes, unresolved.size())) {
    StepsInUse().resolve(layout, blocks, &positions[done], &documents[done], unresolved.data());
    for (size_t block = 0; block < blocks; ++block, done += kBlockLanes) {
      for (uint64_t left = unresolved[block]; left != 0; left &= left - 1)
        resolve_one(done + std::countr_zero(left));
    }
  }
  for (; done < positions.size(); ++done) resolve_one(done);
}

std::string DocumentTable::Name(uint64_t document) const {
  if (numbered_) return absl::StrCat(document * shard_.count + shard_.number + 1);
  return std::string(names_[document]);
}

uint64_t DocumentTable::NameRank(std::string_view name) const {
  uint64_t low = 0;
  for (uint64_t high = size_; low < high;) {
    const uint64_t middle = low + (high - low) / 2;
    if (names_[by_name_[middle]] < name) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

std::optional<uint64_t> DocumentTable::Find(std::string_view name) const {
  uint64_t document = 0;
  if (!numbered_) {
    document = by_name_[NameRank(name)];
  } else if (absl::SimpleAtoi(ToAbsl(name), &document)) {
    document = (document - 1) / shard_.count;
  }
  if (document < size_ && Name(document) == name) return document;
  return std::nullopt;
}

std::string DocumentTable::NearestName(std::string_view name) const {
  if (numbered_) return Name(size_ - 1);
  // A file may have been named without its folders.
  constexpr uint64_t kMostScanned = 100'000;
  const std::string ending = "/" + std::string(name);
  for (uint64_t document = 0; document < std::min(size_, kMostScanned); ++document) {
    if (names_[document].ends_with(ending)) return Name(document);
  }
  // In a large collection only the alphabetical neighbours compete, so that an error stays cheap.
  constexpr uint64_t kReach = 500;
  const uint64_t rank = NameRank(name);
  std::pair<size_t, std::string_view> best = {~size_t{0}, ""};
  for (uint64_t i = rank - std::min(rank, kReach); i < std::min(size_, rank + kReach); ++i) {
    const std::string_view candidate = names_[by_name_[i]];
    best = std::min(best, {EditDistance(name, candidate), candidate});
  }
  return std::string(best.second);
}

}  // namespace rif

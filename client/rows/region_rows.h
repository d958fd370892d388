// The output of extract.
#ifndef RIF_CLIENT_ROWS_REGION_ROWS_H_
#define RIF_CLIENT_ROWS_REGION_ROWS_H_

#include <algorithm>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "client/rows/fasta_writer.h"
#include "client/rows/row_writer.h"
#include "core/base/strings.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// As samtools names it.
inline std::string RegionLabel(const v1::Region& region) {
  const char* suffix = region.reverse_complement() ? "/rc" : "";
  if (region.has_expression()) return region.expression() + suffix;
  return absl::StrCat(region.name(), ":", region.start() + 1, "-", region.end(), suffix);
}

// Prints regions whose text comes in pieces: as FASTA, as raw bytes, or as JSON.
class RegionPrinter {
 public:
  RegionPrinter(RowWriter& rows, uint64_t width) : rows_(rows), fasta_(rows.output(), width) {}

  void Begin(const std::string& label, v1::IndexKind kind) {
    End();
    is_open_ = true;
    is_fasta_ = !rows_.json() && kind == v1::INDEX_KIND_SEQUENCES;
    if (is_fasta_) fasta_.BeginRecord(label);
    if (rows_.json()) rows_.Text("region", label).Encoded("text", "\"");
  }

  void Append(std::string_view text) {
    if (is_fasta_) return fasta_.Append(text);
    if (!rows_.json()) return rows_.output().Append(text);
    // A UTF-8 character may be split between pieces, so one that may be waits for the next piece.
    pending_ += text;
    size_t ready = pending_.size();
    for (size_t i = ready - std::min<size_t>(ready, 3); i < pending_.size(); ++i) {
      if (static_cast<uint8_t>(pending_[i]) >= 0xC0) ready = i;
    }
    rows_.output().Append(EscapeForJson(std::string_view(pending_).substr(0, ready)));
    pending_.erase(0, ready);
  }

  void End() {
    fasta_.EndRecord();
    if (!std::exchange(is_open_, false) || !rows_.json()) return;
    rows_.output().Append(EscapeForJson(std::exchange(pending_, "")) + '"');
    rows_.End();
  }

 private:
  RowWriter& rows_;
  FastaWriter fasta_;
  bool is_open_ = false;
  bool is_fasta_ = false;
  std::string pending_;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_REGION_ROWS_H_

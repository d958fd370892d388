#include "client/web/fasta/layout.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/rows/reference_names.h"
#include "core/base/status_macros.h"

namespace rif::web {

absl::StatusOr<FastaLayout> FastaLayout::Read(const client::Client& client) {
  FastaLayout layout;
  RIF_RETURN_IF_ERROR(client.Send(
      client.NewRequest<v1::ListDocumentsRequest>(), [&](const v1::ListDocumentsResponse& reply) {
        layout.identity = reply.origin().identity();
        for (int row = 0; row < reply.names_size(); ++row)
          layout.records.push_back({reply.names(row), reply.lengths(row)});
        return absl::OkStatus();
      }));
  ReferenceNames names;
  for (const Record& record : layout.records) names.Add(record.header);
  uint64_t end = 0;
  for (Record& record : layout.records) {
    const std::string word = names.For(record.header);
    if (!names.are_first_words()) record.header = word;
    record.begin = end;
    end = record.end();
    // Readers divide by the width, so an empty record has one too.
    const uint64_t width = record.length == 0 ? kWidth : std::min(record.length, kWidth);
    absl::StrAppend(&layout.fai, word, "\t", record.length, "\t", record.letters_begin(), "\t",
                    width, "\t", width + 1, "\n");
  }
  return layout;
}

size_t FastaLayout::RecordAt(uint64_t offset) const {
  return std::ranges::upper_bound(records, offset, {}, &Record::begin) - records.begin() - 1;
}

}  // namespace rif::web

#include "client/web/fasta/layout.h"

#include <algorithm>
#include <string_view>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "core/base/status_macros.h"

namespace rif::web {
namespace {

// Other programs know a record by this alone.
absl::string_view FirstWord(absl::string_view header) {
  return header.substr(0, header.find_first_of(" \t\v\f"));
}

// If first words repeat, whole headers are made into words.
void MakeFirstWordsDistinct(std::vector<FastaLayout::Record>& records) {
  absl::flat_hash_set<absl::string_view> words;
  if (std::ranges::all_of(records, [&](const auto& record) {
        return words.insert(FirstWord(record.header)).second;
      }))
    return;
  for (FastaLayout::Record& record : records)
    absl::StrReplaceAll({{"%", "%25"}, {" ", "%20"}, {"\t", "%09"}, {"\v", "%0B"}, {"\f", "%0C"}},
                        &record.header);
}

}  // namespace

absl::StatusOr<FastaLayout> FastaLayout::Read(const client::Client& client) {
  FastaLayout layout;
  RIF_RETURN_IF_ERROR(client.Send(
      client.NewRequest<v1::ListDocumentsRequest>(), [&](const v1::ListDocumentsResponse& reply) {
        layout.identity = reply.origin().identity();
        for (int row = 0; row < reply.names_size(); ++row)
          layout.records.push_back({reply.names(row), reply.lengths(row)});
        return absl::OkStatus();
      }));
  MakeFirstWordsDistinct(layout.records);
  uint64_t end = 0;
  for (Record& record : layout.records) {
    record.begin = end;
    end = record.end();
    // Readers divide by the width, so an empty record has one too.
    const uint64_t width = record.length == 0 ? kWidth : std::min(record.length, kWidth);
    absl::StrAppend(&layout.fai, FirstWord(record.header), "\t", record.length, "\t",
                    record.letters_begin(), "\t", width, "\t", width + 1, "\n");
  }
  return layout;
}

size_t FastaLayout::RecordAt(uint64_t offset) const {
  return std::ranges::upper_bound(records, offset, {}, &Record::begin) - records.begin() - 1;
}

}  // namespace rif::web

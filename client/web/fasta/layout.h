// Where each byte of a collection's FASTA file would lie. A record is a header line and then lines
// of 60 letters, so that follows from the names and lengths alone.
#ifndef RIF_CLIENT_WEB_FASTA_LAYOUT_H_
#define RIF_CLIENT_WEB_FASTA_LAYOUT_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/lib/client.h"

namespace rif::web {

struct FastaLayout {
  static constexpr uint64_t kWidth = 60;

  struct Record {
    std::string header;
    uint64_t length = 0;
    uint64_t begin = 0;  // Of its ">" in the file.

    uint64_t letters_begin() const { return begin + header.size() + 2; }
    uint64_t end() const { return letters_begin() + length + (length + kWidth - 1) / kWidth; }
    // Lines of letters are counted from 0. The header counts as part of the first.
    uint64_t LineAt(uint64_t offset) const {
      return offset < letters_begin() ? 0 : (offset - letters_begin()) / (kWidth + 1);
    }
    uint64_t LineBegin(uint64_t line) const {
      return line == 0 ? begin : letters_begin() + line * (kWidth + 1);
    }
  };

  static absl::StatusOr<FastaLayout> Read(const client::Client& client);

  uint64_t size() const { return records.empty() ? 0 : records.back().end(); }
  // `offset` must be below size().
  size_t RecordAt(uint64_t offset) const;

  std::string identity;
  std::vector<Record> records;  // By document number.
  std::string fai;              // As `samtools faidx` would write it.
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_FASTA_LAYOUT_H_

// Whole documents as one stream: FASTA, lines, or bare bytes.
#ifndef RIF_CLIENT_ROWS_COLLECTION_WRITER_H_
#define RIF_CLIENT_ROWS_COLLECTION_WRITER_H_

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "client/lib/client.h"
#include "client/rows/fasta_writer.h"
#include "client/rows/output.h"
#include "core/base/status_macros.h"
#include "core/format/compressor.h"

namespace rif {

class CollectionWriter {
 public:
  // Compresses as the name `path` says.
  static absl::StatusOr<std::unique_ptr<CollectionWriter>> Create(const std::string& path,
                                                                  Output::Writer writer,
                                                                  uint64_t width) {
    RIF_ASSIGN_OR_RETURN(std::unique_ptr<Compressor> compressor,
                         Compressor::For(path, std::move(writer)));
    return std::unique_ptr<CollectionWriter>(new CollectionWriter(std::move(compressor), width));
  }

  absl::Status Add(const client::Client::Piece& piece) {
    if (piece.kind == v1::INDEX_KIND_SEQUENCES) {
      if (piece.is_first) fasta_.BeginRecord(piece.name);
      fasta_.Append(piece.text);
    } else {
      if (piece.is_first && in_line_) output_.Append('\n');
      in_line_ = piece.kind == v1::INDEX_KIND_LINES;
      output_.Append(piece.text);
    }
    return output_.status();
  }

  absl::Status Finish() {
    fasta_.EndRecord();
    if (in_line_) output_.Append('\n');
    RIF_RETURN_IF_ERROR(output_.Flush());
    return compressor_->Finish();
  }

 private:
  CollectionWriter(std::unique_ptr<Compressor> compressor, uint64_t width)
      : compressor_(std::move(compressor)), fasta_(output_, width) {}

  std::unique_ptr<Compressor> compressor_;
  Output output_{[this](std::string_view bytes) { return compressor_->Write(bytes); }};
  FastaWriter fasta_;
  bool in_line_ = false;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_COLLECTION_WRITER_H_

// The decompress verb.
#include <fcntl.h>

#include <filesystem>
#include <memory>
#include <string>
#include <system_error>
#include <utility>

#include "client/cli/backend.h"
#include "client/cli/output/console.h"
#include "client/cli/output/folder_writer.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/fasta_writer.h"
#include "core/base/descriptor.h"
#include "core/base/status_macros.h"
#include "core/format/atomic_file.h"

namespace rif::cli {
namespace {

using Piece = client::Client::Piece;

class DecompressVerb final : public Verb {
  VerbHelp Help() const override {
    return {"decompress", "Restore the whole collection",
            "Writes FASTA, lines, or a folder of files, as the index was built. Files in a folder\n"
            "are never replaced.",
            "rif decompress genomes.rif -o genomes.fa"};
  }
  void Declare(Flags& flags) override {
    flags.Text("-o,--output", "PATH", path_, "The file or folder (default: standard output)");
    flags.FastaWidth(width_);
    backend_.Declare(flags, {.index_flag = "INDEX"});
  }

  absl::Status Run() override {
    if (!backend_.chosen()) return UsageError("give an index file, or --server");
    RIF_ASSIGN_OR_RETURN(client_, backend_.Open());
    RIF_RETURN_IF_ERROR(Survey());
    if (path_ == "-") {
      if (kind_ == v1::INDEX_KIND_FILES && documents_ > 1) {
        return UsageError("this index holds several files; name a folder for them with -o");
      }
      return WriteStream(WriteToStandardOutput);
    }
    return kind_ == v1::INDEX_KIND_FILES ? WriteFolder() : WriteFile();
  }

  // Learns the kind and size of the collection, and checks file names before any is written.
  absl::Status Survey() {
    const FolderWriter folder(path_);
    return client_.Send(client_.NewRequest<v1::ListDocumentsRequest>(),
                        [&](const v1::ListDocumentsResponse& reply) {
                          kind_ = reply.origin().kind();
                          documents_ += reply.names_size();
                          for (const uint64_t length : reply.lengths()) total_bytes_ += length;
                          if (kind_ != v1::INDEX_KIND_FILES || path_ == "-")
                            return absl::OkStatus();
                          for (const std::string& name : reply.names()) {
                            RIF_RETURN_IF_ERROR(folder.CheckName(name));
                          }
                          return absl::OkStatus();
                        });
  }

  absl::Status ForEachPiece(absl::FunctionRef<absl::Status(const Piece&)> write) {
    ProgressMeter progress(ProgressMeter::Unit::kBytes, /*prints_results=*/path_ == "-");
    uint64_t done = 0;
    RIF_ASSIGN_OR_RETURN(const auto provenance, client_.Decompress([&](const Piece& piece) {
      progress.Update("decompressing", done += piece.text.size(), total_bytes_);
      return write(piece);
    }));
    WarnAbout(provenance);
    return absl::OkStatus();
  }

  absl::Status WriteStream(Output::Writer writer) {
    Output output(std::move(writer));
    FastaWriter fasta(output, width_);
    bool in_line = false;
    RIF_RETURN_IF_ERROR(ForEachPiece([&](const Piece& piece) {
      if (piece.kind == v1::INDEX_KIND_SEQUENCES) {
        if (piece.is_first) fasta.BeginRecord(piece.name);
        fasta.Append(piece.text);
      } else {
        if (piece.is_first && in_line) output.Append('\n');
        in_line = piece.kind == v1::INDEX_KIND_LINES;
        output.Append(piece.text);
      }
      return output.status();
    }));
    fasta.EndRecord();
    if (in_line) output.Append('\n');
    return output.Flush();
  }

  absl::Status WriteFile() {
    std::error_code absent;
    if (std::filesystem::equivalent(path_, backend_.index_path(), absent)) {
      return absl::InvalidArgumentError("the output " + Quote(path_) + " is the index itself");
    }
    if (std::filesystem::is_other(path_, absent)) {  // A pipe or a device.
      const Descriptor device(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
      if (!device.valid()) return FileError("open", path_);
      return WriteStream(
          [&](std::string_view bytes) { return WriteFully(device.get(), bytes, Quote(path_)); });
    }
    RIF_ASSIGN_OR_RETURN(const auto file, AtomicFile::Create(path_));
    uint64_t size = 0;
    RIF_RETURN_IF_ERROR(WriteStream([&](std::string_view bytes) {
      return file->WriteAt(std::exchange(size, size + bytes.size()), bytes);
    }));
    return file->Commit();
  }

  absl::Status WriteFolder() {
    FolderWriter folder(path_);
    RIF_RETURN_IF_ERROR(ForEachPiece([&](const Piece& piece) {
      if (piece.is_first) RIF_RETURN_IF_ERROR(folder.BeginFile(piece.name));
      return folder.Append(piece.text);
    }));
    folder.Finish();
    return absl::OkStatus();
  }

  Backend backend_;
  std::string path_ = "-";
  uint64_t width_ = FastaWriter::kDefaultWidth;

  client::Client client_{nullptr};
  v1::IndexKind kind_ = v1::INDEX_KIND_UNSPECIFIED;
  uint64_t documents_ = 0;
  uint64_t total_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Verb> MakeDecompressVerb() { return std::make_unique<DecompressVerb>(); }

}  // namespace rif::cli

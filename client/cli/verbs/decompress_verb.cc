// The decompress verb.
#include <fcntl.h>

#include <filesystem>
#include <memory>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "client/cli/backend.h"
#include "client/cli/output/console.h"
#include "client/cli/output/folder_writer.h"
#include "client/cli/output/source_paths.h"
#include "client/cli/verbs/verb.h"
#include "client/query_verbs/sam_names_flag.h"
#include "client/rows/collection_writer.h"
#include "core/base/descriptor.h"
#include "core/base/status_macros.h"
#include "core/format/atomic_file.h"
#include "core/input/documents/file_names.h"
#include "proto/cpp/reply_names.h"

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
    flags.Text("-o,--output", "PATH", path_,
               "The file, compressed as its suffix says, or folder (default: standard output)");
    flags.Switch(
        "--original", original_,
        "Whole headers, any case that was kept, and in a folder a file for each input file");
    sam_names_.Declare(flags).Excludes("--original");
    flags.FastaWidth(width_);
    backend_.Declare(flags, {.index_flag = "INDEX"});
  }

  absl::Status Run() override {
    if (!backend_.chosen()) return UsageError("give an index file, or --server");
    RIF_ASSIGN_OR_RETURN(client_, backend_.Open());
    RIF_RETURN_IF_ERROR(Survey());
    RIF_RETURN_IF_ERROR(sam_names_.Prepare(client_));
    if (path_ == "-") {
      if (kind_ == v1::INDEX_KIND_FILES && documents_ > 1) {
        return UsageError("this index holds several files; name a folder for them with -o");
      }
      return WriteStream(WriteToStandardOutput);
    }
    if (kind_ == v1::INDEX_KIND_FILES) return WriteFolder();
    return original_ && !NamesAFile() ? WriteSources() : WriteFile();
  }

  bool NamesAFile() const {
    std::error_code absent;
    if (std::filesystem::exists(path_, absent))
      return !std::filesystem::is_directory(path_, absent);
    return HasSequenceExtension(path_) ||
           UnpackedName(path_) != std::filesystem::path(path_).filename();
  }

  // Learns the kind and size of the collection, and checks file names before any is written.
  absl::Status Survey() {
    const FolderWriter folder(path_);
    auto request = client_.NewRequest<v1::ListDocumentsRequest>();
    request.set_details(original_);
    return client_.Send(request, [&](const v1::ListDocumentsResponse& reply) {
      kind_ = reply.origin().kind();
      identity_ = reply.origin().identity();
      documents_ += reply.names_size();
      for (const uint64_t length : reply.lengths()) total_bytes_ += length;
      sources_.Read(reply);
      for (int row = 0; original_ && row < reply.documents_size(); ++row) {
        source_ends_.resize(sources_.all.size());
        if (reply.sources(row) < source_ends_.size())
          source_ends_[reply.sources(row)] = reply.documents(row) + 1;
      }
      if (kind_ != v1::INDEX_KIND_FILES || path_ == "-") return absl::OkStatus();
      for (const std::string& name : reply.names()) RIF_RETURN_IF_ERROR(folder.CheckName(name));
      return absl::OkStatus();
    });
  }

  absl::Status ForEachPiece(absl::FunctionRef<absl::Status(const Piece&)> write) {
    ProgressMeter progress(ProgressMeter::Unit::kBytes, /*prints_results=*/path_ == "-");
    uint64_t done = 0;
    const auto receive = [&](const Piece& piece) {
      progress.Update("decompressing", done += piece.text.size(), total_bytes_);
      if (!piece.is_first || !sam_names_.names()) return write(piece);
      const std::string word = sam_names_.names()->For(piece.name);
      return write({piece.document, true, word, piece.text, piece.kind});
    };
    RIF_ASSIGN_OR_RETURN(const auto provenance, original_ ? client_.DecompressOriginal(receive)
                                                          : client_.Decompress(receive));
    WarnAbout(provenance, ShellCaller());
    if (!original_ || provenance.identities.contains(identity_)) return absl::OkStatus();
    return absl::UnavailableError(
        "the index was replaced meanwhile, so its files may be mixed up; try again");
  }

  absl::Status WriteStream(Output::Writer writer) {
    RIF_ASSIGN_OR_RETURN(const auto stream,
                         CollectionWriter::Create(path_, std::move(writer), width_));
    RIF_RETURN_IF_ERROR(ForEachPiece([&](const Piece& piece) { return stream->Add(piece); }));
    return stream->Finish();
  }

  absl::Status WriteSources() {
    const std::vector<std::string> paths =
        RestoredPaths(sources_.all, kind_ == v1::INDEX_KIND_SEQUENCES);
    source_ends_.resize(paths.size());
    FolderWriter folder(path_);
    for (const std::string& path : paths) RIF_RETURN_IF_ERROR(folder.CheckName(path));
    std::unique_ptr<CollectionWriter> stream;
    size_t begun = 0;
    const auto begin_next = [&]() -> absl::Status {
      if (stream != nullptr) RIF_RETURN_IF_ERROR(stream->Finish());
      RIF_RETURN_IF_ERROR(folder.BeginFile(paths[begun]));
      RIF_ASSIGN_OR_RETURN(
          stream, CollectionWriter::Create(
                      paths[begun++], [&](std::string_view bytes) { return folder.Append(bytes); },
                      width_));
      return absl::OkStatus();
    };
    RIF_RETURN_IF_ERROR(ForEachPiece([&](const Piece& piece) {
      while (begun < paths.size() && (begun == 0 || piece.document >= source_ends_[begun - 1]))
        RIF_RETURN_IF_ERROR(begin_next());
      return stream != nullptr ? stream->Add(piece)
                               : absl::InternalError("the server named no source");
    }));
    while (begun < paths.size()) RIF_RETURN_IF_ERROR(begin_next());
    if (stream != nullptr) RIF_RETURN_IF_ERROR(stream->Finish());
    folder.Finish();
    return absl::OkStatus();
  }

  absl::Status WriteFile() {
    std::error_code absent;
    if (std::ranges::any_of(backend_.index_paths(), [&](const std::string& index) {
          return std::filesystem::equivalent(path_, index, absent);
        })) {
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
  bool original_ = false;
  SamNamesFlag sam_names_;
  uint64_t width_ = FastaWriter::kDefaultWidth;

  client::Client client_{nullptr};
  v1::IndexKind kind_ = v1::INDEX_KIND_UNSPECIFIED;
  uint64_t documents_ = 0;
  uint64_t total_bytes_ = 0;
  std::string identity_;
  SourceNames sources_;
  std::vector<uint64_t> source_ends_;  // One past the last document of each; 0 if it has none.
};

}  // namespace

std::unique_ptr<Verb> MakeDecompressVerb() { return std::make_unique<DecompressVerb>(); }

}  // namespace rif::cli

#include "core/input/documents/file_names.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/base/strings.h"

namespace rif {
namespace {

std::string ExtensionOf(const std::filesystem::path& file) {
  return absl::AsciiStrToLower(file.extension().string());
}

bool HasExtension(const std::string& path, std::string_view choices) {
  return IsListed(ExtensionOf(UnpackedName(path)), choices);
}

}  // namespace

std::string UnpackedName(const std::string& path) {
  if (path == "-") return "stdin";
  const std::filesystem::path file = path;
  return IsListed(ExtensionOf(file), " .gz .bgz .xz .zst .bz2 ") ? file.stem() : file.filename();
}

std::string FileStem(const std::string& path) {
  return std::filesystem::path(UnpackedName(path)).stem();
}

bool HasSequenceExtension(const std::string& path) {
  return HasExtension(path, " .fa .fasta .fna .faa .ffn .fas .fsa ") || HasFastqExtension(path);
}

bool HasFastqExtension(const std::string& path) { return HasExtension(path, " .fq .fastq "); }

bool HasArchiveExtension(const std::string& path) {
  return HasExtension(path, " .tar .tgz .txz .tbz2 .zip ");
}

bool HasProseExtension(const std::string& path) {
  return HasExtension(path, " .md .markdown .mdx .rmd .qmd .rst .eml .diff .patch ");
}

bool IsCompanionFile(const std::string& path) {
  const std::string name = absl::AsciiStrToLower(UnpackedName(path));
  if (name.starts_with("._")) return true;
  if (HasSequenceExtension(path)) return false;
  const auto has = [&](const char* word) { return absl::StrContains(name, word); };
  return HasExtension(
             path,
             " .fai .gzi .fxi .dict .sizes .amb .ann .bwt .pac .sa .alt .0123 .64 .bt2 .bt2l "
             ".ebwt .ebwtl .ht2 .ht2l .mmi .msh .rif .ndb .nhr .nin .njs .nog .nos .not .nsq "
             ".ntf .nto .pdb .phr .pin .pjs .pog .pos .pot .psq .ptf .pto "
             ".md5 .sha1 .sha256 .sha512 .gff .gff3 .gtf .bed .tbi .csi "
             ".tsv .csv .json .jsonl .log .md ") ||
         IsListed(name, " .ds_store thumbs.db desktop.ini .gitignore .gitattributes ") ||
         std::ranges::any_of(std::array{"readme", "license", "licence", "checksum", "md5sum",
                                        "sha1sum", "sha256sum", "sha512sum"},
                             has);
}

}  // namespace rif

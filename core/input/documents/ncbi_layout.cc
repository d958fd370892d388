#include "core/input/documents/ncbi_layout.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <initializer_list>

#include "core/input/documents/file_names.h"

namespace rif {
namespace {

bool MatchesAny(const std::string& text, std::initializer_list<const char*> globs) {
  return std::ranges::any_of(globs,
                             [&](const char* glob) { return fnmatch(glob, text.c_str(), 0) == 0; });
}

std::string FolderOf(const std::string& path) {
  return std::filesystem::path(path).parent_path().filename();
}

bool IsAssemblyFolder(const std::string& name) {
  return MatchesAny(name, {"GC[AF]_[0-9]*.[0-9]*"});
}

bool IsGenomePart(const std::string& name) { return MatchesAny(name, {"chr*.fna", "*.scaf.fna"}); }

}  // namespace

NcbiFile NcbiKindOf(const std::string& path) {
  if (!IsAssemblyFolder(FolderOf(path)) &&
      !std::filesystem::path(path).parent_path().string().ends_with("ncbi_dataset/data"))
    return NcbiFile::kNone;
  const std::string name = UnpackedName(path);
  if (MatchesAny(name, {"*_from_genomic.fna", "cds.fna", "rna.fna", "*_rna.fna", "*.faa", "*.gbff",
                        "*.gpff", "*.gff", "*.gtf", "*.txt", "*.xml", "*.out", "*.run", "*.pdb"}))
    return NcbiFile::kByProduct;
  return name.ends_with("genomic.fna") || IsGenomePart(name) ? NcbiFile::kGenome : NcbiFile::kNone;
}

std::string AccessionOfGenomePart(const std::string& path) {
  const std::string folder = FolderOf(path);
  return IsAssemblyFolder(folder) && IsGenomePart(UnpackedName(path)) ? folder : "";
}

}  // namespace rif

#include "client/cli/output/source_paths.h"

#include <algorithm>
#include <filesystem>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/input/documents/file_names.h"

namespace rif::cli {

std::vector<std::string> RestoredPaths(std::span<const std::string> sources, bool fasta) {
  std::vector<std::vector<std::string>> folders;
  size_t common = ~size_t{0};
  for (const std::string& source : sources) {
    const auto folder =
        std::filesystem::path(source).lexically_normal().relative_path().parent_path();
    std::vector<std::string>& own = folders.emplace_back(folder.begin(), folder.end());
    std::erase(own, "..");
    common = std::min<size_t>(common, std::ranges::mismatch(own, folders[0]).in1 - own.begin());
  }
  std::vector<std::string> paths;
  absl::flat_hash_map<std::string, uint64_t> uses;
  for (size_t i = 0; i < sources.size(); ++i) {
    folders[i].push_back(FileStem(sources[i]));
    const std::string stem = absl::StrJoin(folders[i].begin() + common, folders[i].end(), "/");
    const std::string name = sources[i] == "-"
                                 ? (fasta ? "stdin.fa" : "stdin")
                                 : std::filesystem::path(sources[i]).filename().string();
    std::string suffixes = name.substr(folders[i].back().size());
    if (fasta && HasFastqExtension(name)) suffixes = ".fa" + name.substr(UnpackedName(name).size());
    std::string path = stem + suffixes;
    while (!uses.emplace(path, 1).second)
      path = absl::StrCat(stem, "#", ++uses[stem + suffixes], suffixes);
    paths.push_back(std::move(path));
  }
  return paths;
}

}  // namespace rif::cli

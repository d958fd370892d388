// Where `decompress --original` puts what came from each input file.
#ifndef RIF_CLIENT_CLI_OUTPUT_SOURCE_PATHS_H_
#define RIF_CLIENT_CLI_OUTPUT_SOURCE_PATHS_H_

#include <span>
#include <string>
#include <vector>

namespace rif::cli {

// A distinct path inside the output folder for each source: its own, without the folders that all
// have in common. With `fasta`, one that was FASTQ gets the extension .fa.
std::vector<std::string> RestoredPaths(std::span<const std::string> sources, bool fasta);

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_OUTPUT_SOURCE_PATHS_H_

// Builds an index and counts a pattern, with no daemon. Usage: example_embedded INPUT INDEX PATTERN
#include <iostream>

#include "core/build.h"
#include "core/index.h"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  if (argc != 4) {
    std::cerr << "usage: example_embedded INPUT INDEX PATTERN\n";
    return 2;
  }
  const std::string inputs[] = {argv[1]};
  const auto built = rif::BuildIndex(inputs, argv[2]);
  const auto index = built.ok() ? rif::Index::Open(argv[2]) : built.status();
  const std::string_view patterns[] = {argv[3]};
  uint64_t counts[1] = {};
  const absl::Status status =
      index.ok() ? (*index)->Count(patterns, /*both_strands=*/false, counts) : index.status();
  if (!status.ok()) {
    std::cerr << status << '\n';
    return 1;
  }
  std::cout << counts[0] << '\n';
  return 0;
}

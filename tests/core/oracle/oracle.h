// Checks every query of a saved index against brute force on its documents.
#ifndef RIF_TESTS_CORE_ORACLE_ORACLE_H_
#define RIF_TESTS_CORE_ORACLE_ORACLE_H_

#include <random>
#include <string>
#include <vector>

#include "core/construct/tuning.h"
#include "core/index.h"
#include "tests/support/test_support.h"

namespace rif::test {

using Documents = std::vector<std::string>;

// For the indexes of the oracle tests, which CTest runs once with strides and once without.
Strides StridesUnderTest();

std::string RandomText(std::mt19937_64& random, size_t length, std::string_view letters);
// Mutated, cut and repeated copies of one text, some of them empty.
Documents RelatedDocuments(std::mt19937_64& random, size_t count, size_t length,
                           std::string_view letters);
// Near copies of one genome, as from an outbreak: lineages, rare variants, and ragged gaps of N.
Documents DeepCollection(std::mt19937_64& random, size_t count, size_t length);
// Pieces of the documents, most with a few wrong letters and half from the other strand.
std::vector<std::string> Reads(std::mt19937_64& random, const Documents& documents, size_t count,
                               size_t longest);
std::string OtherStrand(std::string_view text);
std::string AllBytes();
std::string FibonacciWord(size_t length);

// Writes the documents in a form that keeps them exact, and returns the path: FASTA for kFasta, a
// file for kLines, else a folder. Their names follow from `first_number`.
std::string WriteDocuments(const Scratch& scratch, const Documents& documents, InputFormat format,
                           size_t first_number = 0);

// Calls visit(pattern, row) for each row of a chunk.
template <typename Visit>
absl::Status ForEachRow(std::span<const Group> groups, Visit visit) {
  size_t row = 0;
  for (const Group& group : groups) {
    for (size_t i = 0; i < group.size; ++i) visit(group.pattern, row++);
  }
  return absl::OkStatus();
}

// Uses patterns from the documents, mutated ones and absent ones. Covers the features that the
// index has, on both strands if it holds nucleotides.
void ExpectAnswersLikeOracle(const std::string& index_path, const Documents& documents,
                             std::mt19937_64& random);

// The same for given patterns. Both try every instruction set, and one of them on several threads.
void ExpectAnswersLikeOracle(const Index& index, const Documents& documents,
                             const std::vector<std::string>& patterns);

}  // namespace rif::test

#endif  // RIF_TESTS_CORE_ORACLE_ORACLE_H_

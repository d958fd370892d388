// Checks inexact count, locate, docs and alleles against brute force.
#ifndef RIF_TESTS_CORE_ORACLE_APPROXIMATE_ORACLE_H_
#define RIF_TESTS_CORE_ORACLE_APPROXIMATE_ORACLE_H_

#include <string>
#include <vector>

#include "tests/core/oracle/oracle.h"

namespace rif::test {

// Within the documents that WriteDocuments names with an even last digit, if `some_documents`.
struct InexactQuery {
  Tolerance tolerance;
  bool both_strands = false;
  bool some_documents = false;
};

// Returns the number of hits.
uint64_t ExpectMatchesLikeOracle(const Index& index, const Documents& documents,
                                 const std::vector<std::string>& patterns,
                                 const InexactQuery& query, const Execution& execution = {});

}  // namespace rif::test

#endif  // RIF_TESTS_CORE_ORACLE_APPROXIMATE_ORACLE_H_

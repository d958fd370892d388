// Which documents belong to one sample, such as one assembly or one version of a tree.
#ifndef RIF_CORE_QUERY_LOCATE_SAMPLE_TABLE_H_
#define RIF_CORE_QUERY_LOCATE_SAMPLE_TABLE_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "absl/status/statusor.h"
#include "core/index_info.h"
#include "core/query.h"
#include "core/tables/document_table.h"

namespace rif {

// Samples are numbered in the order of their names.
struct SampleTable {
  std::vector<uint32_t> sample_of_document;
  std::vector<uint32_t> first_document;  // Of each sample.
};

// Works the table out when it is first needed, and keeps it. Thread-safe.
class SampleCache {
 public:
  absl::StatusOr<std::shared_ptr<const SampleTable>> Get(const DocumentTable& documents,
                                                         IndexKind kind,
                                                         const Execution& execution);

 private:
  std::mutex mutex_;
  std::shared_ptr<const SampleTable> table_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_SAMPLE_TABLE_H_

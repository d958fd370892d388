// Which documents belong to one sample, such as one assembly or one version of a tree.
#ifndef RIF_CORE_TABLES_SAMPLE_GROUPS_H_
#define RIF_CORE_TABLES_SAMPLE_GROUPS_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/mutex.h"
#include "core/index_info.h"
#include "core/query.h"
#include "core/tables/document_table.h"

namespace rif {

// Samples are numbered in the order of their names.
struct SampleGroups {
  std::vector<uint32_t> sample_of_document;
  std::vector<uint32_t> first_document;  // Of each sample.
};

// Works the table out when it is first needed, and keeps it. Thread-safe.
class SampleGroupsCache {
 public:
  absl::StatusOr<std::shared_ptr<const SampleGroups>> Get(const DocumentTable& documents,
                                                          IndexKind kind,
                                                          const Execution& execution);

 private:
  Mutex mutex_;
  std::shared_ptr<const SampleGroups> table_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_SAMPLE_GROUPS_H_

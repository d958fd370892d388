#include "core/tables/sample_groups.h"

#include <utility>

#include "core/base/hash_map.h"
#include "core/base/sample_name.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {

// Calls that come at once each make the table, so that none has to wait for another.
absl::StatusOr<std::shared_ptr<const SampleGroups>> SampleGroupsCache::Get(
    const DocumentTable& documents, IndexKind kind, const Execution& execution) {
  if (const MutexLock lock(mutex_); table_ != nullptr) return table_;
  auto table = std::make_shared<SampleGroups>();
  HashMap<std::string, uint32_t> firsts;
  for (uint64_t document = 0; document < documents.size(); ++document) {
    if (document % 4096 == 0) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    std::string sample(SampleIn(documents.Name(document), kind == IndexKind::kFiles));
    table->sample_of_document.push_back(
        firsts.try_emplace(std::move(sample), document).first->second);
  }
  std::vector<std::pair<std::string_view, uint32_t>> ordered(firsts.begin(), firsts.end());
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(ordered.begin(), ordered.end(), execution));
  // So far each document has its sample's first document.
  std::vector<uint32_t> numbers(documents.size());
  for (const auto& [name, first] : ordered) {
    numbers[first] = table->first_document.size();
    table->first_document.push_back(first);
  }
  for (uint32_t& sample : table->sample_of_document) sample = numbers[sample];
  const MutexLock lock(mutex_);
  return table_ = table;
}

}  // namespace rif

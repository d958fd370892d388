#include "server/grep_rows.h"

#include <algorithm>

#include "core/base/sample_name.h"
#include "core/base/status_macros.h"
#include "server/message_size.h"

namespace rif::server {

absl::Status CheckGrepRequest(const v1::GrepRequest& request) {
  if (!request.collapse() || (request.before() == 0 && request.after() == 0))
    return absl::OkStatus();
  return absl::InvalidArgumentError("collapsed lines have no context");
}

absl::Status GrepRows::Add(const GrepLine& line, std::string_view name) {
  if (!request_.collapse()) return Limit(line, name, {});
  Collapse(line, name);
  return absl::OkStatus();
}

void GrepRows::Collapse(const GrepLine& line, std::string_view name) {
  if (names_.empty() || names_.back() != name) {
    names_.emplace_back(name);
    const size_t sample = SampleIn(name, of_files_).size();
    const bool in_sample = sample < name.size();
    current_ = &paths_[{std::string(name.substr(in_sample ? sample + 1 : 0)), in_sample}];
  }
  auto entry = current_->find(line.text);
  if (entry == current_->end()) entry = current_->emplace(line.text, Collapsed{line, {}}).first;
  std::vector<uint32_t>& names = entry->second.names;
  if (names.empty() || names.back() != names_.size() - 1) names.push_back(names_.size() - 1);
}

absl::Status GrepRows::Finish() {
  std::vector<const Lines::value_type*> ordered;
  for (const auto& [path, lines] : paths_) {
    ordered.clear();
    for (const auto& entry : lines) ordered.push_back(&entry);
    std::ranges::sort(ordered, {}, [](const auto* entry) {
      return std::pair(entry->second.first.number, entry->second.first.document);
    });
    for (const auto* entry : ordered) {
      const auto& [text, collapsed] = *entry;
      GrepLine line = collapsed.first;
      line.text = text;
      RIF_RETURN_IF_ERROR(Limit(line, names_[collapsed.names[0]],
                                path.second ? collapsed.names : std::span<const uint32_t>()));
    }
  }
  reply_.set_truncated(full_);
  return absl::OkStatus();
}

absl::Status GrepRows::Limit(const GrepLine& line, std::string_view name,
                             std::span<const uint32_t> sample_names) {
  if (request_.limit() != 0 && matches_ == request_.limit()) {
    full_ |= line.matches;
    if (full_ || line.document != last_match_.document ||
        line.number - last_match_.number > request_.after())
      return absl::OkStatus();
  }
  if (line.matches) {
    ++matches_;
    last_match_ = line;
  }
  const auto sample_of = [&](uint32_t number) { return SampleIn(names_[number], of_files_); };
  size_t bytes = 6 * kNumberBytes + line.text.size();
  for (const uint32_t number : sample_names) bytes += kNumberBytes + sample_of(number).size();
  RIF_RETURN_IF_ERROR(begin_row_(bytes, line.document, name));
  reply_.add_documents(line.document);
  reply_.add_numbers(line.number);
  reply_.add_matches(line.matches);
  reply_.add_texts()->assign(line.text);
  reply_.add_cut_before(line.cut_before);
  reply_.add_cut_after(line.cut_after);
  if (request_.collapse()) reply_.add_sample_counts(sample_names.size());
  for (const uint32_t number : sample_names) reply_.add_samples()->assign(sample_of(number));
  return absl::OkStatus();
}

}  // namespace rif::server

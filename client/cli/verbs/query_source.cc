#include "client/cli/verbs/query_source.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "client/cli/output/console.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::cli {

void QuerySource::Declare(Flags& flags) {
  if (items_ == Items::kRegions) {
    flags.Texts("REGION", arguments_, "NAME, NAME:START or NAME:START-END");
    flags.Text("-f,--file", "FILE", path_, "Read regions from a file, one a line");
  } else {
    flags.Texts("PATTERN", arguments_, "Put -- before one that starts with a dash");
    flags.Text("-f,--file", "FILE", path_, "Read patterns from lines, FASTA or FASTQ");
    flags.Switch("--lines", only_lines_, "That file is lines, even if it starts with > or @");
  }
}

absl::Status QuerySource::CheckArguments() const {
  const char* noun = items_ == Items::kRegions ? "region" : "pattern";
  if (!given()) return UsageError(absl::StrCat("no ", noun, " was given, and no -f FILE"));
  const auto looks_like_a_file = [](const std::string& text) {
    std::error_code error;
    return text == "-" ||
           (text.find('.') != std::string::npos && std::filesystem::is_regular_file(text, error));
  };
  if (const auto file = std::ranges::find_if(arguments_, looks_like_a_file);
      items_ == Items::kPatterns && file != arguments_.end()) {
    Note("warning: " + Quote(*file) + " is taken as a pattern; to read a file, put " +
         (file->ends_with(".rif") ? "--index" : "-f") + " before it");
  }
  const auto empty = std::ranges::find(arguments_, "");
  if (empty == arguments_.end()) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(noun, " ", empty - arguments_.begin() + 1, " is empty"));
}

absl::Status QuerySource::Open(const client::Client& client) {
  if (path_.empty()) return absl::OkStatus();
  PatternFileOptions options{.detect_records = false, .sequences = false};
  if (items_ == Items::kPatterns) {
    options.detect_records = !only_lines_;
    // White space is part of a pattern unless the index holds sequences. An empty call tells.
    RIF_RETURN_IF_ERROR(
        client.Send(client.NewRequest<v1::CountRequest>(), [&](const v1::CountResponse& reply) {
          options.sequences = reply.origin().kind() == v1::INDEX_KIND_SEQUENCES ||
                              reply.origin().kind() == v1::INDEX_KIND_GRAPH;
          return absl::OkStatus();
        }));
  }
  RIF_ASSIGN_OR_RETURN(reader_, PatternReader::Open(path_, options));
  return absl::OkStatus();
}

absl::Status QuerySource::Next(NamedPattern& query) {
  if (next_argument_ < arguments_.size()) {
    query = {{}, arguments_[next_argument_++]};
    return absl::OkStatus();
  }
  while (reader_ != nullptr && reader_->Next(query)) {
    if (items_ == Items::kRegions) query.pattern = Trimmed(query.pattern);
    if (query.pattern.empty()) continue;
    file_had_items_ = true;
    return absl::OkStatus();
  }
  query = {};
  if (reader_ == nullptr) return absl::OkStatus();
  RIF_RETURN_IF_ERROR(std::exchange(reader_, nullptr)->status());
  if (!file_had_items_) Note("warning: " + Quote(path_) + " is empty");
  return absl::OkStatus();
}

}  // namespace rif::cli

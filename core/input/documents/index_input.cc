#include "core/input/documents/index_input.h"

#include <algorithm>
#include <fstream>
#include <optional>

#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/facade/opened_index.h"
#include "core/query/text/extract.h"

namespace rif {
namespace {

struct OpenShard {
  OpenedIndex index;
  std::shared_ptr<const HopTable> hops = nullptr;
  uint64_t offset = 0;  // Of the next document, in all of them end to end.
};

// Gathers stretches of documents, so that each shard can read many side by side.
class Window {
 public:
  Window(std::span<const OpenShard> shards, const IndexInput::Visitor& visitor,
         const WorkOptions& options, const Execution& execution)
      : shards_(shards), visitor_(visitor), options_(options), execution_(execution) {
    for (const OpenShard& shard : shards) total_ += shard.index.info.length;
  }

  absl::Status Add(size_t shard, uint64_t number, IndexInput::Document document) {
    const uint64_t length = shards_[shard].index.text->documents.Length(number);
    uint64_t start = 0;
    do {
      const uint64_t end = std::min(length, start + kBytes);
      parts_.push_back({shard,
                        {number, start, end},
                        shards_[shard].offset + start,
                        start == 0 ? std::optional(document) : std::nullopt,
                        {}});
      if ((bytes_ += end - start + sizeof(Part)) >= kBytes) RIF_RETURN_IF_ERROR(Flush());
      start = end;
    } while (start < length);
    return absl::OkStatus();
  }

  absl::Status Flush() {
    for (size_t shard = 0; shard < shards_.size(); ++shard) RIF_RETURN_IF_ERROR(Extract(shard));
    for (Part& part : parts_) {
      if (part.begins) RIF_RETURN_IF_ERROR(visitor_.begin(*part.begins));
      if (options_.reading.keep_case)
        shards_[part.shard].index.text->originals.RestoreCase(part.offset, part.text);
      if (!part.text.empty()) RIF_RETURN_IF_ERROR(visitor_.append(part.text));
      done_ += part.text.size();
    }
    if (options_.observer.progress) options_.observer.progress({"reading an index", done_, total_});
    parts_.clear();
    bytes_ = 0;
    return absl::OkStatus();
  }

 private:
  static constexpr uint64_t kBytes = 8 << 20;

  struct Part {
    size_t shard;
    Region region;
    uint64_t offset;
    std::optional<IndexInput::Document> begins;
    std::string text;
  };

  absl::Status Extract(size_t shard) {
    std::vector<Part*> own;
    for (Part& part : parts_) {
      if (part.shard == shard) own.push_back(&part);
    }
    return ExtractRegions(
        *shards_[shard].index.text, shards_[shard].hops.get(), own.size(),
        [&](uint64_t i) { return own[i]->region; },
        [&](const TextChunk& pieces) {
          for (const TextPiece& piece : pieces) own[piece.region]->text += piece.text;
          return absl::OkStatus();
        },
        execution_);
  }

  const std::span<const OpenShard> shards_;
  const IndexInput::Visitor& visitor_;
  const WorkOptions& options_;
  const Execution& execution_;
  std::vector<Part> parts_;
  uint64_t bytes_ = 0;
  uint64_t done_ = 0;
  uint64_t total_ = 0;
};

}  // namespace

bool IsIndexFile(const InputFile& file) {
  std::array<char, kMagic.size()> head = {};
  return file.regular && !file.in_archive &&
         std::ifstream(file.path, std::ios::binary).read(head.data(), head.size()) &&
         head == kMagic;
}

absl::StatusOr<IndexInput> IndexInput::Open(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(const OpenedIndex index, OpenedIndex::Open(path, {.verify = false}));
  if (!index.info.features.extract) {
    return absl::FailedPreconditionError(
        Quote(path) + (index.graph ? " is a graph" : " lacks its 'extract' part") +
        ", so it has no text to read back; build from its inputs");
  }
  if (index.text->documents.sources().size() == 0)
    return DamagedSection("sources.names", "it is empty");
  IndexInput input;
  input.paths_ = {path};
  input.shards_ = {index.info.shard.number};
  input.info_ = index.info;
  input.naming_ = index.text->originals.naming;
  input.keeps_case_ = index.text->originals.keeps_case;
  const StringArray& sources = index.text->documents.sources();
  for (uint64_t source = 0; source < sources.size(); ++source) {
    input.sources_.emplace_back(sources[source]);
    const DocumentTable& documents = index.text->documents;
    const uint64_t first = source == 0 ? 0 : documents.SourceEnd(source - 1);
    if (input.kind() == IndexKind::kLines ||
        first >= std::min(documents.SourceEnd(source), documents.size()))
      continue;
    const std::string name = documents.Name(first);
    input.first_documents_[source] = {name, index.text->originals.Header(first, name), source};
  }
  return input;
}

bool IndexInput::Join(const IndexInput& other) {
  const Shard shard = other.info_.shard;
  if (shard.count == 1 || shard.count != info_.shard.count ||
      other.info_.collection != info_.collection || std::ranges::count(shards_, shard.number) > 0)
    return false;
  const auto place = std::ranges::upper_bound(shards_, shard.number) - shards_.begin();
  shards_.insert(shards_.begin() + place, shard.number);
  paths_.insert(paths_.begin() + place, other.path());
  for (const auto& [source, document] : other.first_documents_) {
    if (source < sources_.size()) first_documents_.emplace(source, document);
  }
  return true;
}

absl::Status IndexInput::Read(const Visitor& visitor, const WorkOptions& options) const {
  ThreadPool pool(options.threads);
  const Execution execution = {.pool = &pool};
  std::vector<OpenShard> shards;
  uint64_t most_documents = 0;
  for (const std::string& path : paths_) {
    RIF_ASSIGN_OR_RETURN(OpenedIndex index, OpenedIndex::Open(path, {.pool = &pool}));
    if (index.info.kind != info_.kind || !index.info.features.extract ||
        index.text->documents.sources().size() != sources_.size())
      return absl::UnavailableError(
          Quote(path) +
          " was replaced while it was being read, or does not belong with the other shards");
    most_documents = std::max(most_documents, index.info.documents);
    OpenShard& shard = shards.emplace_back(OpenShard{std::move(index)});
    RIF_ASSIGN_OR_RETURN(shard.hops, HopTable::Build(*shard.index.text, execution));
  }
  Window window(shards, visitor, options, execution);
  for (uint64_t number = 0; number < most_documents; ++number) {
    for (size_t shard = 0; shard < shards.size(); ++shard) {
      const TextIndex& text = *shards[shard].index.text;
      if (number >= text.documents.size()) continue;
      Document document = {
          kind() == IndexKind::kLines ? "" : text.documents.Name(number), "",
          std::min<uint64_t>(text.documents.SourceOf(number), sources_.size() - 1)};
      document.header = text.originals.Header(number, document.name);
      RIF_ASSIGN_OR_RETURN(const bool chosen, visitor.choose(document));
      if (chosen) RIF_RETURN_IF_ERROR(window.Add(shard, number, std::move(document)));
      shards[shard].offset += text.documents.Length(number);
    }
  }
  RIF_RETURN_IF_ERROR(window.Flush());
  for (const OpenShard& shard : shards) RIF_RETURN_IF_ERROR(shard.index.container.CheckUnchanged());
  return absl::OkStatus();
}

}  // namespace rif

#include "core/build.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/construct/from_parse.h"
#include "core/construct/sections/bookmarks.h"
#include "core/construct/tuning.h"
#include "core/format/summary.h"
#include "core/graph/graph_builder.h"

namespace rif {
namespace {

absl::StatusOr<IndexInfo> BuildText(CollectionReader& reader, const BuildOptions& options,
                                    const BuildTuning& tuning, ContainerWriter& writer) {
  std::vector<BedRecord> regions;
  if (!options.bookmarks_path.empty()) {
    if (!options.features.extract) {
      return absl::InvalidArgumentError("bookmarks serve only extract, which is being left out");
    }
    RIF_ASSIGN_OR_RETURN(regions, ReadBed(options.bookmarks_path));
  }
  BuildContext context(options.work);
  Collection collection;
  collection.info.kind = reader.kind();
  collection.info.features = options.features;
  collection.info.shard = options.shard;
  collection.sample_distance = options.sample_distance;
  collection.strides = options.strides;
  collection.naming = std::max(reader.options().naming, Naming::kWord);
  collection.keeps_case = reader.options().keep_case;
  RIF_ASSIGN_OR_RETURN(Parse parse,
                       collection.Read(reader, tuning.parse, LeastSortingMemory, context));
  RIF_ASSIGN_OR_RETURN(std::vector<uint64_t> user_positions,
                       PlaceUserBookmarks(collection, std::move(regions), options.bookmarks_path));
  return WriteIndexOfParse(collection, std::move(parse), std::move(user_positions), options.route,
                           writer, context);
}

absl::StatusOr<IndexInfo> BuildGraph(CollectionReader& reader, const BuildOptions& options,
                                     ContainerWriter& writer) {
  if (options.shard.count > 1 || !options.bookmarks_path.empty() || !options.features.locate ||
      options.work.reading.keep_case || options.sample_distance > 1) {
    return absl::InvalidArgumentError(
        "a graph index takes no shards or bookmarks, keeps no case, keeps every sample, and always "
        "locates");
  }
  if (options.strides == Strides::kAlways)
    return absl::InvalidArgumentError("a graph index cannot have strides");
  IndexInfo info;
  info.kind = IndexKind::kGraph;
  info.features = {.locate = true, .extract = false, .matching = false};
  const MemoryLimit limit(options.work, "raise --max-memory");
  RIF_RETURN_IF_ERROR(WriteGraph(
      reader, options.de_bruijn_k, [&](uint64_t bytes) { return limit.Require(bytes); }, writer,
      info));
  return info;
}

}  // namespace

absl::StatusOr<IndexInfo> BuildIndex(std::span<const std::string> inputs, const std::string& output,
                                     const BuildOptions& options, const BuildTuning& tuning) {
  if (options.shard.number >= options.shard.count) {
    return absl::InvalidArgumentError(absl::StrCat("there is no shard ", options.shard.number, "/",
                                                   options.shard.count, ": shards count from 0"));
  }
  if (options.sample_distance > kLargestSampleDistance)
    return absl::InvalidArgumentError(
        absl::StrCat("the sample distance is at most ", kLargestSampleDistance));
  if (std::error_code error; std::filesystem::equivalent(options.bookmarks_path, output, error)) {
    return absl::InvalidArgumentError("the output " + Quote(output) + " is the bookmarks file");
  }
  RIF_ASSIGN_OR_RETURN(const std::unique_ptr<CollectionReader> reader,
                       CollectionReader::Open(inputs, options.work, output));
  // Before the long work, so that an output that cannot be written is known at once.
  RIF_ASSIGN_OR_RETURN(ContainerWriter writer, ContainerWriter::Create(output));
  const bool graph = reader->kind() == IndexKind::kGraph || options.de_bruijn_k != 0;
  RIF_ASSIGN_OR_RETURN(IndexInfo info, graph ? BuildGraph(*reader, options, writer)
                                             : BuildText(*reader, options, tuning, writer));
  return CommitWithSummary(writer, std::move(info), options.work.observer);
}

absl::StatusOr<IndexInfo> BuildIndex(std::span<const std::string> inputs, const std::string& output,
                                     const BuildOptions& options) {
  return BuildIndex(inputs, output, options, BuildTuning{});
}

}  // namespace rif

#include "core/build.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/construct/sections/assemble.h"
#include "core/construct/sorting/routes.h"
#include "core/construct/tuning.h"
#include "core/format/summary.h"
#include "core/graph/graph_builder.h"

namespace rif {
namespace {

bool UsesPhrases(const Parse& parse, Route route) {
  if (route != Route::kCheapest) return route == Route::kPrefixFreeParse;
  // A dictionary symbol costs about half as much again as a symbol of plain text.
  return 3 * parse.dictionary_size() / 2 + 4 * parse.sequence.size() < parse.text_size;
}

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
  collection.naming = std::max(options.work.reading.naming, Naming::kWord);
  collection.keeps_case = options.work.reading.keep_case;
  const auto least_memory = [](const Parse& parse) {
    return std::min(PhraseOrderMemory(parse), SuffixArrayMemory(parse));
  };
  RIF_ASSIGN_OR_RETURN(Parse parse, collection.Read(reader, tuning.parse, least_memory, context));
  RIF_ASSIGN_OR_RETURN(std::vector<uint64_t> user_positions,
                       PlaceUserBookmarks(collection, std::move(regions), options.bookmarks_path));

  const bool by_phrases = UsesPhrases(parse, options.route);
  RIF_RETURN_IF_ERROR(
      context.RequireMemory(by_phrases ? PhraseOrderMemory(parse) : SuffixArrayMemory(parse)));
  context.Report(by_phrases ? "sorting phrases" : "sorting suffixes");
  const Alphabet alphabet(collection.letters, false);
  std::unique_ptr<SuffixOrder> order =
      (by_phrases ? OrderByPhrases : OrderBySuffixArray)(std::move(parse), alphabet, context);
  RIF_ASSIGN_OR_RETURN(const Runs runs, order->ComputeRuns());
  BookmarkRanks bookmarks;
  if (options.features.extract) {
    context.Report("placing bookmarks");
    bookmarks = BookmarkRanks::Compute(collection, runs, std::move(user_positions), *order);
  }
  order.reset();
  return WriteTextIndex(collection, runs, bookmarks, writer, TableOrder::kOneByOne, context);
}

absl::StatusOr<IndexInfo> BuildGraph(CollectionReader& reader, const BuildOptions& options,
                                     ContainerWriter& writer) {
  if (options.shard.count > 1 || !options.bookmarks_path.empty() || !options.features.locate ||
      options.work.reading.keep_case) {
    return absl::InvalidArgumentError(
        "a graph index takes no shards or bookmarks, keeps no case, and always locates");
  }
  IndexInfo info;
  info.kind = IndexKind::kGraph;
  info.features = {.locate = true, .extract = false, .matching = false};
  RIF_RETURN_IF_ERROR(WriteGraph(reader, options.de_bruijn_k, writer, info));
  return info;
}

}  // namespace

absl::StatusOr<IndexInfo> BuildIndex(std::span<const std::string> inputs, const std::string& output,
                                     const BuildOptions& options, const BuildTuning& tuning) {
  if (options.shard.number >= options.shard.count) {
    return absl::InvalidArgumentError(absl::StrCat("there is no shard ", options.shard.number, "/",
                                                   options.shard.count, ": shards count from 0"));
  }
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

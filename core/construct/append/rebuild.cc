#include <utility>

#include "core/base/status_macros.h"
#include "core/construct/append/recover.h"
#include "core/construct/append/routes.h"
#include "core/construct/from_parse.h"
#include "core/construct/parse/parser.h"
#include "core/query/text/extract.h"

namespace rif {
namespace {

absl::Status ParseOldDocuments(const OpenedIndex& old, Parser& parser, BuildContext& context) {
  const TextIndex& text = *old.text;
  const Execution execution = {.pool = &context.pool()};
  RIF_ASSIGN_OR_RETURN(const auto hops, HopTable::Build(text, execution));
  uint64_t document = 0;
  uint64_t done = 0;
  RIF_RETURN_IF_ERROR(ExtractRegions(
      text, hops.get(), text.documents.size(),
      [&](uint64_t number) {
        return Region{number, 0, text.documents.Length(number)};
      },
      [&](const TextChunk& pieces) {
        for (const TextPiece& piece : pieces) {
          if (std::exchange(document, piece.region) != piece.region)
            RIF_RETURN_IF_ERROR(parser.EndDocument());
          RIF_RETURN_IF_ERROR(parser.Append(piece.text));
          done += piece.text.size();
        }
        context.Report("reading the index", done, old.info.length);
        return absl::OkStatus();
      },
      execution));
  RIF_RETURN_IF_ERROR(old.container.CheckUnchanged());
  return parser.EndDocument();
}

// A parse has its last document first.
absl::Status ParseAgain(const Parse& parse, Parser& parser) {
  for (size_t end = parse.sequence.size(), begin = end; begin-- > 0;) {
    if (!parse.phrase(parse.sequence[begin]).starts_document) continue;
    for (size_t i = begin; i < end; ++i)
      RIF_RETURN_IF_ERROR(parser.Append(parse.OwnedBytes(parse.phrase(parse.sequence[i]))));
    RIF_RETURN_IF_ERROR(parser.EndDocument());
    end = begin;
  }
  return absl::OkStatus();
}

absl::StatusOr<Parse> ParseAll(OpenedIndex old, Parse added, const ParseOptions& options,
                               BuildContext& context) {
  Parser parser(options, context.pool(), [&](const Parse& parse) {
    return context.RequireMemory(LeastSortingMemory(parse));
  });
  RIF_RETURN_IF_ERROR(ParseOldDocuments(old, parser, context));
  RIF_RETURN_IF_ERROR(ParseAgain(added, parser));
  return parser.Finish();
}

}  // namespace

absl::StatusOr<IndexInfo> AppendByRebuilding(OpenedIndex old, const Collection& collection,
                                             Parse parse, const ParseOptions& options,
                                             ContainerWriter& writer, BuildContext& context) {
  std::vector<uint64_t> user_positions =
      RecoverBookmarks(*old.text, parse.text_size - 1).user_positions;
  RIF_ASSIGN_OR_RETURN(Parse whole, ParseAll(std::move(old), std::move(parse), options, context));
  return WriteIndexOfParse(collection, std::move(whole), std::move(user_positions),
                           Route::kCheapest, writer, context);
}

}  // namespace rif

#include "core/construct/collection.h"

#include <xxhash.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/construct/letter_watch.h"
#include "core/construct/parse/parser.h"
#include "core/lanes/lanes.h"
#include "core/tables/alphabet.h"
#include "core/tables/document_table.h"
#include "core/tables/originals.h"

namespace rif {
namespace {

// Passes this shard's documents to the parser. Those of other shards count only towards the
// alphabet and the collection's fingerprint, which all shards must agree on.
class ShardSink : public DocumentSink {
 public:
  ShardSink(Collection& collection, Parser& parser, uint64_t max_documents,
            const BuildContext& context)
      : collection_(collection),
        parser_(parser),
        max_documents_(max_documents),
        context_(context),
        shard_(collection.info.shard) {
    XXH3_128bits_reset(fingerprint_.get());
    NoteLetters(collection.letters);
  }

  absl::Status BeginSource(std::string_view name) override {
    collection_.sources.Add(name);
    collection_.source_ends.push_back(collection_.lengths.size());
    return absl::OkStatus();
  }

  absl::Status BeginDocument(std::string_view name, std::string_view header) override {
    RIF_RETURN_IF_ERROR(EndDocument());
    const std::array<uint64_t, 2> sizes = {std::exchange(length_, 0), name.size()};
    Fingerprint({reinterpret_cast<const char*>(sizes.data()), sizeof sizes});
    Fingerprint(name);
    if (watches_letters_ || watches_gaps_) name_ = name;
    ours_ = documents_++ % shard_.count == shard_.number;
    if (!ours_) return absl::OkStatus();
    // An append's collection already has the old documents.
    if (collection_.lengths.size() >= max_documents_) {
      return absl::ResourceExhaustedError(
          absl::StrCat("there are more documents than the limit of ", max_documents_));
    }
    if (collection_.info.kind != IndexKind::kLines) collection_.names.Add(name);
    if (header != name) AddHeader(name, header);
    collection_.lengths.push_back(0);
    ++collection_.source_ends.back();
    return context_.RequireMemory(
        2 * (collection_.names.bytes.size() + collection_.headers.bytes.size()) +
        16 * collection_.case_changes.size() + 64 * collection_.lengths.size());
  }

  absl::Status Append(std::string_view text) override {
    if (collection_.keeps_case) {
      upper_case_ = text;
      if (ours_) TakeCase(collection_.info.length + length_, upper_case_, collection_.case_changes);
      if (!ours_) absl::AsciiStrToUpper(&upper_case_);
      text = upper_case_;
    }
    if (watches_letters_) WatchLetters(text);
    if (watches_gaps_) WatchGaps(text);
    length_ += text.size();
    Fingerprint(text);
    if (ours_) return parser_.Append(text);
    NoteLetters(text);
    return absl::OkStatus();
  }

  absl::StatusOr<Parse> Finish() {
    RIF_RETURN_IF_ERROR(EndDocument());
    if (collection_.lengths.empty()) {
      return absl::InvalidArgumentError(
          absl::StrFormat("shard %d/%d would be empty: the input has only %d documents",
                          shard_.number, shard_.count, documents_));
    }
    RIF_ASSIGN_OR_RETURN(Parse parse, parser_.Finish());
    NoteLetters({parse.dictionary_bytes.data(), parse.dictionary_bytes.size()});
    collection_.letters.clear();
    for (int byte = 0; byte < 256; ++byte) {
      if (seen_[byte]) collection_.letters += static_cast<char>(byte);
    }
    if (shard_.count > 1) {
      const XXH128_hash_t hash = XXH3_128bits_digest(fingerprint_.get());
      collection_.info.collection = absl::StrFormat("%016x%016x", hash.high64, hash.low64);
    }
    return parse;
  }

 private:
  absl::Status EndDocument() {
    if (!std::exchange(ours_, false)) return absl::OkStatus();
    collection_.lengths.back() = length_;
    collection_.info.length += length_;
    return parser_.EndDocument();
  }

  void AddHeader(std::string_view name, std::string_view header) {
    StringList& headers = collection_.headers;
    headers.ends.resize(collection_.lengths.size(), headers.bytes.size());
    const bool follows = header.starts_with(name);
    if (!follows) headers.bytes += kWholeHeader;
    headers.Add(header.substr(follows ? name.size() : 0));
  }

  // One odd letter costs the reverse strand. That is no news in proteins, where it comes among
  // many.
  void WatchLetters(std::string_view text) {
    const char* odd = FindOddLetter(text);
    if (odd == nullptr) {
      had_nucleotides_ |= text.size() >= kTellingLetters;
      return;
    }
    watches_letters_ = false;
    collection_.info.odd_letter = *odd;
    collection_.info.odd_record = name_;
    const size_t bases =
        std::ranges::count_if(text, [](char byte) { return absl::StrContains("ACGTUN", byte); });
    if (!had_nucleotides_ && 4 * bases < 3 * text.size()) return;
    context_.Note(absl::StrCat(
        "warning: the record ", Quote(name_), " has ", Quote({odd, 1}),
        ", which is no nucleotide, so the index has no reverse strand; replace it by N"));
  }

  void WatchGaps(std::string_view text) {
    const size_t gap = std::min(text.find('-'), text.find('.'));
    if (gap == std::string_view::npos) return;
    watches_gaps_ = false;
    context_.Note(absl::StrCat("warning: the record ", Quote(name_), " has ",
                               Quote(text.substr(gap, 1)),
                               ", as an alignment does, and no pattern matches across such a gap; "
                               "--ungap drops them"));
  }

  void Fingerprint(std::string_view bytes) {
    if (shard_.count > 1) XXH3_128bits_update(fingerprint_.get(), bytes.data(), bytes.size());
  }
  void NoteLetters(std::string_view bytes) {
    for (const char byte : bytes) seen_[static_cast<uint8_t>(byte)] = true;
  }

  static constexpr size_t kTellingLetters = 50;

  Collection& collection_;
  Parser& parser_;
  const uint64_t max_documents_;
  const BuildContext& context_;
  const Shard shard_;
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> fingerprint_{XXH3_createState(),
                                                                              XXH3_freeState};
  std::array<bool, 256> seen_ = {};
  uint64_t documents_ = 0;
  uint64_t length_ = 0;
  bool ours_ = false;
  // Until one is odd.
  bool watches_letters_ = collection_.info.kind == IndexKind::kSequences &&
                          Alphabet(collection_.letters, false).AllNucleotides();
  bool watches_gaps_ = collection_.info.kind == IndexKind::kSequences;
  bool had_nucleotides_ = collection_.info.length >= kTellingLetters;
  std::string name_;
  std::string upper_case_;
};

void WriteStrings(ContainerWriter& writer, const std::string& name, const StringList& strings,
                  bool required = true) {
  writer.AddBytes(name, strings.bytes, required);
  writer.Add(name + ".ends", PackedVector::Of(strings.ends).view(), required);
}

void WriteOriginals(const Collection& collection, ContainerWriter& writer) {
  if (collection.naming != Naming::kWord) {
    const uint64_t rule[] = {static_cast<uint64_t>(collection.naming)};
    writer.Add("documents.naming", PackedVector::Of(rule).view(), /*required=*/false);
  }
  if (!collection.headers.bytes.empty())
    WriteStrings(writer, "documents.headers", collection.headers, /*required=*/false);
  if (collection.keeps_case)
    writer.Add("documents.case", PackedVector::Of(collection.case_changes).view(),
               /*required=*/false);
  const IndexInfo& info = collection.info;
  if (info.odd_letter != 0)
    writer.AddBytes("alphabet.odd", info.odd_letter + info.odd_record, /*required=*/false);
}

}  // namespace

absl::StatusOr<Parse> Collection::Read(CollectionReader& reader, const ParseOptions& options,
                                       const std::function<uint64_t(const Parse&)>& memory_for,
                                       BuildContext& context) {
  Parser parser(options, context.pool(),
                [&](const Parse& parse) { return context.RequireMemory(memory_for(parse)); });
  ShardSink sink(*this, parser, options.max_documents, context);
  RIF_RETURN_IF_ERROR(reader.ReadInto(sink));
  RIF_ASSIGN_OR_RETURN(Parse parse, sink.Finish());
  info.documents = lengths.size();
  info.letters = letters;
  info.qualified_names = naming == Naming::kQualified;
  if (!headers.bytes.empty()) headers.ends.resize(lengths.size(), headers.bytes.size());
  info.nucleotides =
      info.kind == IndexKind::kSequences && Alphabet(letters, false).AllNucleotides();
  return parse;
}

std::vector<uint64_t> Collection::DocumentEnds() const {
  std::vector<uint64_t> ends;
  uint64_t end = text_size() - 1;
  for (const uint64_t length : lengths) ends.push_back(std::exchange(end, end - length - 1));
  return ends;
}

void Collection::Write(ContainerWriter& writer) const {
  std::vector<uint64_t> starts = DocumentEnds();
  starts.push_back(0);
  std::ranges::reverse(starts);
  writer.AddFields("documents.starts", starts);

  const unsigned shift = DocumentTable::DirectoryShift(text_size(), lengths.size());
  PackedVector directory((text_size() >> shift) + 1, 64);
  for (uint64_t bucket = 0, slot = 0; bucket < directory.size(); ++bucket) {
    while (slot + 1 < lengths.size() && starts[slot + 1] <= bucket << shift) ++slot;
    const uint64_t distance =
        std::min(starts[slot + 1] - std::min(starts[slot + 1], bucket << shift),
                 DocumentLayout::kDistanceMask);
    const bool crowded = slot + 2 < lengths.size() && starts[slot + 2] >> shift == bucket;
    directory.Set(bucket, slot << 32 | (crowded ? DocumentLayout::kCrowded : 0) | distance);
  }
  writer.Add("documents.directory", directory.view());

  WriteStrings(writer, "documents.names", names);
  std::vector<uint64_t> by_name(names.ends.size());
  std::iota(by_name.begin(), by_name.end(), 0);
  std::ranges::sort(by_name, {}, [&](uint64_t document) { return names[document]; });
  writer.Add("documents.by_name", PackedVector::Of(by_name).view());
  WriteStrings(writer, "sources.names", sources);
  writer.Add("sources.ends", PackedVector::Of(source_ends).view());
  WriteOriginals(*this, writer);
}

}  // namespace rif

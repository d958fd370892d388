// Grep against brute force, through the saved file.
#include <tuple>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "core/base/thread_pool.h"
#include "core/facade/opened_index.h"
#include "core/lanes/instruction_set.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

// Document, number, whether it matches, and text.
using Line = std::tuple<uint64_t, uint64_t, bool, std::string>;

bool HasAny(std::string line, const std::vector<std::string>& patterns,
            const GrepOptions& options) {
  const auto is_word = [&](size_t at) {
    return at < line.size() && (absl::ascii_isalnum(line[at]) || line[at] == '_');
  };
  if (options.ignore_case) absl::AsciiStrToLower(&line);
  for (std::string pattern : patterns) {
    if (options.ignore_case) absl::AsciiStrToLower(&pattern);
    for (size_t at = 0; (at = line.find(pattern, at)) != std::string::npos; ++at) {
      if (!options.words || (!is_word(at - 1) && !is_word(at + pattern.size()))) return true;
    }
  }
  return false;
}

std::vector<Line> GrepByScanning(const Documents& documents,
                                 const std::vector<std::string>& patterns,
                                 const GrepOptions& options) {
  std::vector<Line> found;
  for (uint64_t document = 0; document < documents.size(); ++document) {
    std::vector<std::string> lines = absl::StrSplit(documents[document], '\n');
    if (lines.back().empty()) lines.pop_back();
    std::vector<uint64_t> matches;
    for (uint64_t i = 0; i < lines.size(); ++i) {
      if (HasAny(lines[i], patterns, options)) matches.push_back(i);
    }
    if (options.documents_only && !matches.empty()) found.emplace_back(document, 0, true, "");
    for (uint64_t i = 0; i < lines.size() && !options.documents_only; ++i) {
      const auto near = std::ranges::lower_bound(matches, i - std::min(i, options.after));
      if (near != matches.end() && *near - std::min(*near, options.before) <= i)
        found.emplace_back(document, i + 1, std::ranges::binary_search(matches, i), lines[i]);
    }
  }
  return found;
}

class GrepTest : public testing::Test {
 protected:
  // Versions of one file, whose lines are from empty to several blocks long.
  Documents Versions(size_t count, size_t lines) {
    std::vector<std::string> pieces(lines);
    const auto line = [&] {
      return RandomText(random_, random_() % (random_() % 30 == 0 ? 900 : 40), "abcdeAB_ \r\xff") +
             "\n";
    };
    std::ranges::generate(pieces, line);
    Documents documents(count);
    for (std::string& document : documents) {
      pieces[random_() % lines] = line() + line();
      for (const std::string& piece : pieces) document += piece;
      if (random_() % 3 == 0) document.pop_back();
    }
    documents.insert(documents.begin() + 1, {"", "\n", "ab", "\n\nab\n\n"});
    return documents;
  }

  void Build(const Documents& documents) {
    const Scratch inputs;
    const std::string paths[] = {WriteDocuments(inputs, documents, InputFormat::kFiles)};
    ASSERT_OK(BuildIndex(paths, path_,
                         {.work = {.format = InputFormat::kFiles}, .strides = StridesUnderTest()}));
  }

  void DropLineCounts() const {
    const auto original = Container::Open(path_);
    auto writer = ContainerWriter::Create(path_);
    for (const SectionEntry& entry : original->table()) {
      if (!entry.Name().starts_with("lines."))
        writer->Add(entry.Name(), *original->Array(entry.Name()));
    }
    ASSERT_OK(writer->Commit());
    ASSERT_EQ(LineSpacing(), 0);
  }

  uint64_t LineSpacing() const { return OpenedIndex::Open(path_, {})->text->lines.spacing; }

  void Check(const Documents& documents) {
    const auto index = Index::Open(path_);
    ASSERT_OK(index);
    constexpr uint64_t kContexts[] = {0, 0, 1, 3, 70, kNoLimit};
    for (int round = 0; round < 24; ++round) {
      LimitInstructionSet(static_cast<InstructionSet>(round % 3));
      std::vector<std::string> patterns(1 + random_() % 3);
      for (std::string& pattern : patterns)
        pattern = RandomText(random_, 1 + random_() % 5, "abA ");
      const GrepOptions options = {random_() % 2 == 0, random_() % 3 == 0, random_() % 6 == 0,
                                   kContexts[random_() % 6], kContexts[random_() % 6]};
      std::vector<Line> found;
      const auto keep = [&](const GrepChunk& chunk) {
        for (const GrepLine& line : chunk)
          found.emplace_back(line.document, line.number, line.matches, line.text);
        return absl::OkStatus();
      };
      ASSERT_OK((*index)->Grep(std::vector<std::string_view>(patterns.begin(), patterns.end()),
                               options, keep, {.pool = round % 2 == 0 ? &pool_ : nullptr}));
      ASSERT_TRUE(found == GrepByScanning(documents, patterns, options)) << "round " << round;
    }
  }

  std::mt19937_64 random_{1};
  const Scratch scratch_;
  const std::string path_ = scratch_.Path("x.rif");
  ThreadPool pool_{3};
};

TEST_F(GrepTest, WithAndWithoutLineCounts) {
  for (const auto& [versions, lines] : {std::pair(1, 3), {40, 4}, {4, 2500}, {300, 40}}) {
    const Documents documents = Versions(versions, lines);
    ASSERT_NO_FATAL_FAILURE(Build(documents));
    EXPECT_TRUE(LineSpacing() != 0 || lines < 10);
    ASSERT_NO_FATAL_FAILURE(Check(documents));
    ASSERT_NO_FATAL_FAILURE(DropLineCounts());
    ASSERT_NO_FATAL_FAILURE(Check(documents));
  }
  const Documents one_line_each = {RandomText(random_, 3000, "abA "), "", "ab"};
  ASSERT_NO_FATAL_FAILURE(Build(one_line_each));
  Check(one_line_each);
}

TEST_F(GrepTest, AppendsKeepTheCounts) {
  for (const bool counted : {false, true}) {
    Documents all = Versions(3, 300);
    ASSERT_NO_FATAL_FAILURE(Build(all));
    if (!counted) DropLineCounts();
    for (const AppendRoute route :
         {AppendRoute::kMerge, AppendRoute::kMerge, AppendRoute::kRebuild}) {
      const Scratch inputs;
      const Documents more = Versions(4, 400);
      const std::string paths[] = {WriteDocuments(inputs, more, InputFormat::kFiles, all.size())};
      all.insert(all.end(), more.begin(), more.end());
      ASSERT_OK(AppendToIndex(path_, paths, path_, {}, {.parse = {}, .append_route = route}));
      EXPECT_NE(LineSpacing(), 0);
      ASSERT_NO_FATAL_FAILURE(Check(all));
    }
  }
}

TEST_F(GrepTest, CountsAddAtMostThreePercent) {
  for (const Documents& documents :
       {Versions(3, 3000), Versions(3000, 50),
        Documents(2, RandomText(random_, 900, "ab\n") + std::string(8'000'000, '\n'))}) {
    ASSERT_NO_FATAL_FAILURE(Build(documents));
    const IndexInfo info = (*Index::Open(path_))->info();
    uint64_t added = 0;
    for (const auto& [name, bytes] : info.sections)
      added += name.starts_with("lines.") ? bytes + 64 : 0;
    EXPECT_GT(added, 0);
    EXPECT_LE(added, 0.03 * (info.file_bytes - added));
  }
}

TEST_F(GrepTest, ALongLineIsCutAroundItsFirstHit) {
  const std::string filler = RandomText(random_, 100'000, "abc");
  const Documents lines = {"hit" + filler, filler + "hit" + filler + "hit", filler, filler + "hit"};
  ASSERT_NO_FATAL_FAILURE(Build({lines[0] + "\n" + lines[1] + "\n" + lines[2] + "\n" + lines[3]}));
  std::vector<uint64_t> starts;
  const auto check = [&](const GrepChunk& chunk) {
    for (const GrepLine& line : chunk) {
      const std::string& whole = lines[line.number - 1];
      EXPECT_EQ(line.text, whole.substr(line.cut_before, 23));
      EXPECT_EQ(line.cut_before + 23 + line.cut_after, whole.size());
      starts.push_back(line.cut_before);
    }
    return absl::OkStatus();
  };
  const auto index = *Index::Open(path_);
  ASSERT_OK(index->Grep(std::array<std::string_view, 1>{"hit"}, {.after = 1, .max_line_bytes = 23},
                        check));
  EXPECT_EQ(starts, std::vector<uint64_t>({0, 99'990, 0, 99'980}));
  EXPECT_TRUE(Fails(index->Grep(std::array<std::string_view, 1>{"a\nb"}, {}, check),
                    absl::StatusCode::kInvalidArgument, "line feed"));
  EXPECT_TRUE(
      Fails(index->Grep(std::array<std::string_view, 1>{"a"}, {}, check, {.max_sorted_hits = 99}),
            absl::StatusCode::kResourceExhausted, "99"));
}

}  // namespace
}  // namespace rif::test

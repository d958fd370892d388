#include "tests/core/oracle/oracle.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/base/thread_pool.h"
#include "core/lanes/instruction_set.h"

namespace rif::test {
namespace {

using Hit = std::tuple<uint64_t, uint64_t, bool>;
using Span = std::pair<uint64_t, uint64_t>;

Hit HitAt(const Hits& hits, size_t i) {
  return {hits.documents[i], hits.offsets[i], !hits.reverse.empty() && hits.reverse[i] != 0};
}

class OracleCheck {
 public:
  OracleCheck(const Index& index, const Documents& documents,
              const std::vector<std::string>& patterns, bool both_strands,
              const Execution& execution)
      : index_(index),
        documents_(documents),
        patterns_(patterns.begin(), patterns.end()),
        both_(both_strands),
        execution_(execution) {
    for (const std::string_view pattern : patterns_) {
      hits_.push_back(Scan(pattern));
      if (index.info().features.matching) longest_.push_back(LongestMatches(pattern));
    }
  }

  void Count() const {
    std::vector<uint64_t> counts(patterns_.size());
    ASSERT_OK(index_.Count(patterns_, both_, counts, execution_));
    for (size_t i = 0; i < counts.size(); ++i)
      ASSERT_EQ(counts[i], hits_[i].size()) << patterns_[i];
    ASSERT_OK(index_.Count({&patterns_.back(), 1}, both_, {counts.data(), 1}));
    ASSERT_EQ(counts[0], hits_.back().size());
  }

  void Locate(bool prefix, uint64_t limit, bool sort) const {
    std::vector<std::vector<Hit>> found(patterns_.size());
    std::vector<uint64_t> totals(patterns_.size(), kNoLimit);
    const auto sink = [&](const HitChunk& chunk) {
      for (const Group& group : chunk.groups) totals[group.pattern] = group.total;
      return ForEachRow(chunk.groups, [&](size_t pattern, size_t row) {
        found[pattern].push_back(HitAt(chunk.hits, row));
      });
    };
    ASSERT_OK((index_.*(prefix ? &Index::SearchPrefix : &Index::Locate))(
        patterns_, {both_, limit, sort}, sink, execution_));
    for (size_t i = 0; i < patterns_.size(); ++i) {
      std::vector<Hit> expected = hits_[i];
      const bool palindrome = OtherStrand(patterns_[i]) == patterns_[i];
      std::erase_if(expected, [&](const Hit& hit) {
        return prefix && (std::get<1>(hit) != 0 || (std::get<2>(hit) && palindrome));
      });
      if (!sort) std::ranges::sort(found[i]);
      ASSERT_EQ(totals[i], expected.size()) << patterns_[i];
      ASSERT_EQ(found[i].size(), std::min<uint64_t>(limit, expected.size()));
      ASSERT_TRUE(std::ranges::is_sorted(found[i]) && std::ranges::includes(expected, found[i]))
          << patterns_[i];
    }
  }

  void Tally() const {
    std::vector<std::vector<Span>> found(patterns_.size());
    ASSERT_OK(index_.CountByDocument(
        patterns_, {.both_strands = both_},
        [&](const TallyChunk& chunk) {
          for (size_t i = 0; i < chunk.groups.size(); ++i)
            EXPECT_EQ(chunk.total_occurrences[i], hits_[chunk.groups[i].pattern].size());
          return ForEachRow(chunk.groups, [&](size_t pattern, size_t row) {
            found[pattern].emplace_back(chunk.documents[row], chunk.occurrences[row]);
          });
        },
        execution_));
    for (size_t i = 0; i < patterns_.size(); ++i) {
      std::map<uint64_t, uint64_t> expected;
      for (const Hit& hit : hits_[i]) ++expected[std::get<0>(hit)];
      ASSERT_EQ(found[i], std::vector<Span>(expected.begin(), expected.end()));
    }
  }

  void Matching() const {
    const std::vector<std::vector<uint64_t>>& expected = longest_;
    std::vector<std::vector<uint64_t>> lengths(patterns_.size());
    ASSERT_OK(index_.MatchingStatistics(
        patterns_, {both_, true},
        [&](const MatchChunk& chunk) {
          return ForEachRow(chunk.groups, [&](size_t query, size_t row) {
            EXPECT_TRUE(Spells(HitAt(chunk.hits, row),
                               patterns_[query].substr(lengths[query].size(), chunk.lengths[row])));
            lengths[query].push_back(chunk.lengths[row]);
          });
        },
        execution_));
    ASSERT_EQ(lengths, expected);
    lengths.assign(patterns_.size(), {});
    ASSERT_OK(index_.MatchingStatistics(
        patterns_, {both_, false},
        [&](const MatchChunk& chunk) {
          return ForEachRow(chunk.groups, [&](size_t query, size_t row) {
            lengths[query].push_back(chunk.lengths[row]);
          });
        },
        execution_));
    ASSERT_EQ(lengths, expected);
    for (const uint64_t min_length : {1, 5, 20}) Mems(expected, min_length);
    Novel(expected);
  }

 private:
  std::vector<Hit> Scan(std::string_view pattern) const {
    std::vector<Hit> hits;
    for (int reverse = 0; reverse <= static_cast<int>(both_); ++reverse) {
      const std::string sought = reverse != 0 ? OtherStrand(pattern) : std::string(pattern);
      for (size_t document = 0; document < documents_.size(); ++document) {
        const std::string& text = documents_[document];
        for (size_t at = text.find(sought); at != std::string::npos; at = text.find(sought, at + 1))
          hits.emplace_back(document, at, reverse != 0);
      }
    }
    std::ranges::sort(hits);
    return hits;
  }

  bool Occurs(std::string_view text) const {
    const std::string other = both_ ? OtherStrand(text) : "";
    return std::ranges::any_of(documents_, [&](const std::string& document) {
      return document.find(text) != std::string::npos ||
             (both_ && document.find(other) != std::string::npos);
    });
  }

  bool Spells(const Hit& hit, std::string_view text) const {
    const auto& [document, offset, reverse] = hit;
    return documents_.at(document).compare(offset, text.size(),
                                           reverse ? OtherStrand(text) : text) == 0;
  }

  std::vector<uint64_t> LongestMatches(std::string_view query) const {
    std::vector<uint64_t> lengths;
    for (size_t start = 0, end = 0; start < query.size(); ++start) {
      end = std::max(end, start);
      while (end < query.size() && Occurs(query.substr(start, end + 1 - start))) ++end;
      lengths.push_back(end - start);
    }
    return lengths;
  }

  void Mems(const std::vector<std::vector<uint64_t>>& lengths, uint64_t min_length) const {
    const uint64_t positions = index_.info().features.locate ? 2 : 0;
    std::vector<std::vector<Span>> found(patterns_.size());
    ASSERT_OK(index_.FindMems(
        patterns_, {both_, min_length, positions},
        [&](const SubstringChunk& chunk) {
          size_t hit = 0;
          return ForEachRow(chunk.groups, [&](size_t query, size_t row) {
            found[query].emplace_back(chunk.starts[row], chunk.ends[row]);
            const std::string_view text =
                patterns_[query].substr(chunk.starts[row], chunk.ends[row] - chunk.starts[row]);
            if (row % 8 == 0) {
              EXPECT_EQ(chunk.counts[row], Scan(text).size());
            }
            for (uint64_t i = 0; i < std::min(positions, chunk.counts[row]); ++i)
              EXPECT_TRUE(Spells(HitAt(chunk.hits, hit++), text));
          });
        },
        execution_));
    for (size_t query = 0; query < patterns_.size(); ++query) {
      std::vector<Span> expected;
      for (size_t start = 0, covered = 0; start < lengths[query].size(); ++start) {
        const size_t end = start + lengths[query][start];
        if (end > covered && end - start >= min_length) expected.emplace_back(start, end);
        covered = std::max(covered, end);
      }
      ASSERT_EQ(found[query], expected) << patterns_[query];
    }
  }

  void Novel(const std::vector<std::vector<uint64_t>>& lengths) const {
    std::vector<std::vector<Span>> found(patterns_.size());
    ASSERT_OK(index_.FindNovel(
        patterns_, both_,
        [&](const SubstringChunk& chunk) {
          return ForEachRow(chunk.groups, [&](size_t query, size_t row) {
            found[query].emplace_back(chunk.starts[row], chunk.ends[row]);
          });
        },
        execution_));
    for (size_t query = 0; query < patterns_.size(); ++query) {
      std::vector<Span> expected;
      for (size_t start = 0; start < lengths[query].size(); ++start) {
        const size_t length = lengths[query][start];
        if (start + length < patterns_[query].size() &&
            Occurs(patterns_[query].substr(start + 1, length)))
          expected.emplace_back(start, start + length + 1);
      }
      ASSERT_EQ(found[query], expected) << patterns_[query];
    }
  }

  const Index& index_;
  const Documents& documents_;
  const std::vector<std::string_view> patterns_;
  const bool both_;
  const Execution& execution_;
  std::vector<std::vector<Hit>> hits_;
  std::vector<std::vector<uint64_t>> longest_;
};

void ExpectTextLikeOracle(const Index& index, const Documents& documents,
                          const Execution& execution) {
  Documents texts(documents.size());
  const auto sink = [&](const TextChunk& chunk) {
    for (const TextPiece& piece : chunk) texts[piece.region] += piece.text;
    return absl::OkStatus();
  };
  ASSERT_OK(index.Decompress(sink, execution));
  ASSERT_TRUE(texts == documents);

  std::mt19937_64 random(documents.size());
  std::vector<Region> regions;
  Documents expected;
  for (int i = 0; i < 30; ++i) {
    const size_t document = random() % documents.size();
    const size_t start = random() % (documents[document].size() + 1);
    const std::string text =
        documents[document].substr(start, random() % (i % 2 == 0 ? 700 : 1 << 30));
    const bool reverse = index.info().nucleotides && i % 3 == 0;
    regions.push_back({document, start, start + text.size(), reverse});
    expected.push_back(reverse ? OtherStrand(text) : text);
  }
  texts.assign(regions.size(), "");
  ASSERT_OK(index.Extract(regions, sink, execution));
  ASSERT_TRUE(texts == expected);
}

}  // namespace

void ExpectAnswersLikeOracle(const Index& index, const Documents& documents,
                             const std::vector<std::string>& patterns) {
  const IndexInfo& info = index.info();
  ASSERT_EQ(info.documents, documents.size());
  for (size_t document = 0; document < documents.size(); ++document) {
    ASSERT_EQ(index.DocumentLength(document), documents[document].size());
    ASSERT_EQ(index.FindDocument(index.DocumentName(document)), document);
  }
  ThreadPool pool(3);
  Execution execution;
  const auto for_each_set = [&](auto check) {
    for (const auto set :
         {InstructionSet::kPortable, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
      LimitInstructionSet(set);
      execution.pool = set == InstructionSet::kAvx2 ? &pool : nullptr;
      check();
    }
  };
  if (info.features.extract)
    for_each_set([&] { ExpectTextLikeOracle(index, documents, execution); });
  for (int both_strands = 0; both_strands <= static_cast<int>(info.nucleotides); ++both_strands) {
    const OracleCheck check(index, documents, patterns, both_strands != 0, execution);
    for_each_set([&] {
      check.Count();
      check.Locate(true, 0, false);
      if (info.features.locate) {
        check.Locate(false, kNoLimit, false);
        check.Locate(false, kNoLimit, true);
        check.Locate(false, 3, true);
        check.Locate(true, kNoLimit, false);
        check.Tally();
      }
      if (info.features.matching) check.Matching();
    });
  }
}

void ExpectAnswersLikeOracle(const std::string& index_path, const Documents& documents,
                             std::mt19937_64& random) {
  const auto index = Index::Open(index_path);
  ASSERT_OK(index);
  ASSERT_OK((*index)->Verify());
  std::string all;
  for (const std::string& document : documents) all += document;
  all += "A?";
  std::vector<std::string> patterns = {all.substr(0, 300)};
  for (int i = 0; i < 45; ++i) {
    const std::string& source = i % 5 == 0 ? documents[random() % documents.size()] : all;
    std::string pattern =
        source.substr(i % 5 == 0 ? 0 : random() % all.size(), 1 + random() % (i % 2 == 0 ? 6 : 90));
    if (pattern.empty()) continue;
    if (i % 3 == 0)
      pattern[random() % pattern.size()] = i % 9 == 0 ? '?' : all[random() % all.size()];
    patterns.push_back(i % 7 == 0 && (*index)->info().nucleotides ? OtherStrand(pattern) : pattern);
  }
  ExpectAnswersLikeOracle(**index, documents, patterns);
}

}  // namespace rif::test

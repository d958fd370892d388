#include "tests/core/oracle/approximate_oracle.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <tuple>

#include "absl/strings/ascii.h"

namespace rif::test {
namespace {

struct Match {
  uint64_t document;
  uint64_t start;
  bool reverse;
  uint64_t end;
  uint32_t distance;

  auto operator<=>(const Match&) const = default;  // NOLINT(modernize-use-nullptr)
  friend std::ostream& operator<<(std::ostream& out, const Match& match) {
    return out << match.document << ":" << match.start << "-" << match.end << "+-"[match.reverse]
               << match.distance;
  }
};

using Cost = std::pair<uint32_t, uint32_t>;  // Errors, and gaps.

const std::map<char, std::string> kBases = {
    {'A', "A"},   {'C', "C"},   {'G', "G"},   {'T', "T"},    {'U', "T"},   {'R', "AG"},
    {'Y', "CT"},  {'S', "CG"},  {'W', "AT"},  {'K', "GT"},   {'M', "AC"},  {'B', "CGT"},
    {'D', "AGT"}, {'H', "ACT"}, {'V', "ACG"}, {'N', "ACGT"}, {'I', "ACGT"}};

// The reverse strand is searched by reading the documents that way.
class BruteForce {
 public:
  BruteForce(const IndexInfo& info, const Tolerance& tolerance)
      : tolerance_(tolerance), rna_(info.letters.find('U') != std::string::npos) {
    for (int letter = 0; letter < 256; ++letter) {
      for (int text = 0; text < 256; ++text) {
        const char upper = absl::ascii_toupper(letter);
        const bool fold = tolerance.ignore_case || info.kind == IndexKind::kSequences;
        matches_[letter][text] = fold ? upper == absl::ascii_toupper(text) : letter == text;
        if (tolerance.iupac && kBases.contains(upper) && kBases.contains(static_cast<char>(text)))
          matches_[letter][text] =
              std::ranges::includes(kBases.at(upper), kBases.at(static_cast<char>(text)));
      }
    }
  }

  std::string OnStrand(std::string text, bool reverse) const {
    if (!reverse) return text;
    std::ranges::reverse(text);
    for (char& base : text) {
      const size_t code = std::string_view("ACGTURYKMBVDH").find(base);
      if (code != std::string_view::npos) base = base == 'A' && rna_ ? 'U' : "TGCAAYRMKVBHD"[code];
    }
    return text;
  }

  void Scan(std::string_view pattern, const std::string& forward, uint64_t document, bool reverse,
            std::vector<Match>& matches) const {
    const std::string text = OnStrand(forward, reverse);
    using Score = std::tuple<Cost, uint64_t>;
    std::vector<std::tuple<uint64_t, uint64_t, Score>> near;
    std::map<uint64_t, Score> best_from;
    std::map<uint64_t, Score> best_to;
    for (uint64_t start = 0; start < text.size(); ++start) {
      for (const auto& [length, cost] :
           NearPrefixes(pattern, std::string_view(text).substr(start))) {
        const Score score = {cost, length};
        near.emplace_back(start, start + length, score);
        for (Score* best : {&best_from.try_emplace(start, score).first->second,
                            &best_to.try_emplace(start + length, score).first->second})
          *best = std::min(*best, score);
      }
    }
    for (const auto& [start, end, score] : near) {
      if (score != best_from[start] || score != best_to[end]) continue;
      matches.push_back({document, reverse ? text.size() - end : start, reverse,
                         reverse ? text.size() - start : end, std::get<0>(score).first});
    }
  }

  // Both are in the pattern's direction.
  uint32_t ErrorsOf(std::string_view pattern, std::string_view text,
                    const std::string& steps) const {
    uint32_t errors = 0;
    size_t letter = 0;
    size_t read = 0;
    for (const char step : steps) {
      const bool error = step != 'M' || !Same(pattern.at(letter), text.at(read));
      const size_t after = letter + (step != 'D');
      EXPECT_FALSE(error && (letter < tolerance_.exact_start ||
                             after + tolerance_.exact_end > pattern.size()))
          << steps;
      errors += error;
      letter = after;
      read += step != 'I';
    }
    EXPECT_EQ(std::pair(letter, read), std::pair(pattern.size(), text.size()));
    return errors;
  }

 private:
  bool Same(char letter, char text) const {
    return matches_[static_cast<uint8_t>(letter)][static_cast<uint8_t>(text)];
  }
  uint32_t Mismatches(std::string_view pattern, std::string_view text) const {
    uint32_t count = 0;
    for (size_t i = 0; i < pattern.size(); ++i) count += !Same(pattern[i], text[i]);
    return count;
  }

  // The lengths at which `text` is within the tolerance, with their costs.
  std::vector<std::pair<uint64_t, Cost>> NearPrefixes(std::string_view pattern,
                                                      std::string_view text) const {
    const size_t head = std::min<size_t>(tolerance_.exact_start, pattern.size());
    const size_t tail = std::min<size_t>(tolerance_.exact_end, pattern.size());
    std::vector<std::pair<uint64_t, Cost>> near;
    const auto offer = [&](size_t length, Cost cost) {
      if (length > 0 && length <= text.size() && cost.first <= tolerance_.errors() &&
          Mismatches(pattern.substr(0, head), text) == 0 &&
          Mismatches(pattern.substr(pattern.size() - tail), text.substr(length - tail)) == 0)
        near.emplace_back(length, cost);
    };
    if (tolerance_.edits == 0 || head + tail > pattern.size()) {
      if (text.size() >= pattern.size()) offer(pattern.size(), {Mismatches(pattern, text), 0});
      return near;
    }
    const std::string_view body = pattern.substr(head, pattern.size() - head - tail);
    const auto gap = [](Cost cost) { return Cost(cost.first + 1, cost.second + 1); };
    std::vector<Cost> column(body.size() + 1);
    for (size_t i = 0; i < body.size(); ++i) column[i + 1] = gap(column[i]);
    for (size_t read = head; std::ranges::min(column).first <= tolerance_.edits; ++read) {
      offer(read + tail, column.back());
      if (read >= text.size()) break;
      Cost diagonal = std::exchange(column[0], gap(column[0]));
      for (size_t i = 0; i < body.size(); ++i) {
        diagonal.first += !Same(body[i], text[read]);
        diagonal =
            std::exchange(column[i + 1], std::min({diagonal, gap(column[i]), gap(column[i + 1])}));
      }
    }
    return near;
  }

  const Tolerance tolerance_;
  const bool rna_;
  bool matches_[256][256];
};

class InexactCheck {
 public:
  InexactCheck(const Index& index, const Documents& documents,
               const std::vector<std::string>& patterns, const InexactQuery& query,
               const Execution& execution)
      : index_(index),
        documents_(documents),
        patterns_(patterns.begin(), patterns.end()),
        execution_(execution),
        brute_force_(index.info(), query.tolerance),
        options_{query.both_strands, {&glob_, query.some_documents ? 1U : 0U}, query.tolerance},
        expected_(patterns.size()) {
    for (size_t i = 0; i < patterns.size(); ++i) {
      for (size_t document = 0; document < documents.size();
           document += query.some_documents ? 2 : 1) {
        brute_force_.Scan(patterns[i], documents[document], document, false, expected_[i]);
        if (query.both_strands)
          brute_force_.Scan(patterns[i], documents[document], document, true, expected_[i]);
      }
      std::ranges::sort(expected_[i]);
      hits_ += expected_[i].size();
    }
  }

  uint64_t hits() const { return hits_; }

  void Count() const {
    std::vector<uint64_t> counts(patterns_.size());
    ASSERT_OK(index_.CountMatches(patterns_, options_, counts, execution_));
    for (size_t i = 0; i < counts.size(); ++i)
      ASSERT_EQ(counts[i], expected_[i].size()) << patterns_[i];
  }

  void Locate(uint64_t limit, bool sort) const {
    std::vector<std::vector<Match>> found(patterns_.size());
    std::vector<uint64_t> totals(patterns_.size(), kNoLimit);
    ASSERT_OK(index_.LocateAligned(
        patterns_,
        {options_.both_strands, limit, sort, options_.in, options_.tolerance, /*cigars=*/sort},
        [&](const AlignedChunk& chunk) {
          for (const Group& group : chunk.groups) totals[group.pattern] = group.total;
          return ForEachRow(chunk.groups, [&](size_t pattern, size_t row) {
            found[pattern].push_back(MatchAt(chunk, patterns_[pattern], row));
          });
        },
        execution_));
    const auto distances = [](const std::vector<Match>& matches) {
      std::vector<uint32_t> all;
      all.reserve(matches.size());
      for (const Match& match : matches) all.push_back(match.distance);
      return all;
    };
    for (size_t i = 0; i < patterns_.size(); ++i) {
      std::vector<uint32_t> nearest = distances(expected_[i]);
      std::ranges::sort(nearest);
      nearest.resize(std::min<uint64_t>(limit, nearest.size()));
      const std::vector<uint32_t> in_order = distances(found[i]);
      if (!sort) std::ranges::sort(found[i]);
      if (limit == kNoLimit) {
        ASSERT_EQ(found[i], expected_[i]) << patterns_[i];
      }
      ASSERT_TRUE(sort || in_order == nearest) << patterns_[i];
      ASSERT_TRUE(std::ranges::includes(expected_[i], found[i])) << patterns_[i];
      ASSERT_EQ(totals[i], expected_[i].size());
    }
  }

  void Tally() const {
    std::vector<std::map<uint64_t, uint64_t>> found(patterns_.size());
    ASSERT_OK(index_.CountByDocument(
        patterns_,
        {.both_strands = options_.both_strands, .in = options_.in, .tolerance = options_.tolerance},
        [&](const TallyChunk& chunk) {
          return ForEachRow(chunk.groups, [&](size_t pattern, size_t row) {
            found[pattern][chunk.documents[row]] += chunk.occurrences[row];
          });
        },
        execution_));
    for (size_t i = 0; i < patterns_.size(); ++i) {
      std::map<uint64_t, uint64_t> expected;
      for (const Match& match : expected_[i]) ++expected[match.document];
      ASSERT_EQ(found[i], expected) << patterns_[i];
    }
  }

  void Alleles(uint64_t limit) const {
    using Row = std::tuple<int64_t, std::string, uint32_t>;
    std::vector<std::vector<Row>> found(patterns_.size());
    std::vector<uint64_t> totals(patterns_.size(), kNoLimit);
    ASSERT_OK(index_.FindAlleles(
        patterns_, {options_, limit},
        [&](const AlleleChunk& chunk) {
          for (const Group& group : chunk.groups) totals[group.pattern] = group.total;
          return ForEachRow(chunk.groups, [&](size_t pattern, size_t row) {
            found[pattern].emplace_back(-chunk.alleles[row].occurrences, chunk.alleles[row].text,
                                        chunk.alleles[row].distance);
          });
        },
        execution_));
    for (size_t i = 0; i < patterns_.size(); ++i) {
      std::map<std::pair<std::string, uint32_t>, int64_t> counts;
      for (const Match& match : expected_[i]) --counts[{TextOf(match), match.distance}];
      std::vector<Row> expected;
      expected.reserve(counts.size());
      for (const auto& [allele, count] : counts)
        expected.emplace_back(count, allele.first, allele.second);
      std::ranges::sort(expected);
      ASSERT_EQ(totals[i], expected.size()) << patterns_[i];
      expected.resize(std::min<uint64_t>(limit, expected.size()));
      ASSERT_EQ(found[i], expected) << patterns_[i];
    }
  }

 private:
  std::string TextOf(const Match& match) const {
    return brute_force_.OnStrand(
        documents_.at(match.document).substr(match.start, match.end - match.start), match.reverse);
  }

  Match MatchAt(const AlignedChunk& chunk, std::string_view pattern, size_t row) const {
    const Alignment alignment = options_.tolerance.exact()
                                    ? Alignment{pattern.size()}
                                    : chunk.alignments[chunk.alignment_of_hit[row]];
    const uint64_t start = chunk.hits.offsets[row];
    const Match match = {chunk.hits.documents[row], start,
                         options_.both_strands && chunk.hits.reverse[row] != 0,
                         start + alignment.length, alignment.distance};
    std::string steps;
    std::istringstream cigar(alignment.cigar);
    for (size_t count = 0; cigar >> count;) steps.append(count, static_cast<char>(cigar.get()));
    if (match.reverse) std::ranges::reverse(steps);
    if (!steps.empty()) {
      EXPECT_EQ(brute_force_.ErrorsOf(pattern, TextOf(match), steps), match.distance)
          << alignment.cigar;
    }
    return match;
  }

  const Index& index_;
  const Documents& documents_;
  const std::vector<std::string_view> patterns_;
  const Execution& execution_;
  const BruteForce brute_force_;
  const std::string glob_ = "*[02468]";
  const CountOptions options_;
  std::vector<std::vector<Match>> expected_;
  uint64_t hits_ = 0;
};

}  // namespace

uint64_t ExpectMatchesLikeOracle(const Index& index, const Documents& documents,
                                 const std::vector<std::string>& patterns,
                                 const InexactQuery& query, const Execution& execution) {
  const Tolerance& tolerance = query.tolerance;
  SCOPED_TRACE(testing::Message() << "mismatches " << tolerance.mismatches << ", edits "
                                  << tolerance.edits << ", iupac " << tolerance.iupac
                                  << ", ignore case " << tolerance.ignore_case << ", exact "
                                  << tolerance.exact_start << " and " << tolerance.exact_end
                                  << ", both strands " << query.both_strands);
  const InexactCheck check(index, documents, patterns, query, execution);
  if (index.info().features.locate) {
    check.Locate(kNoLimit, true);
    if (testing::Test::HasFailure()) return 0;
    check.Locate(kNoLimit, false);
    check.Locate(3, false);
    check.Tally();
  }
  check.Count();
  check.Alleles(patterns.size() % 2 == 0 ? kNoLimit : 2);
  return check.hits();
}

}  // namespace rif::test

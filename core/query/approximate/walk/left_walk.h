// The legs of inexact search that go leftwards: backward search that tries every letter.
//
// A range that lies in one row has one letter before it. A wider one parts into a range for each
// letter in its rows, and the scorer tells which of them go on. Once a string has followed the
// probe for a while it is likely to keep doing so. It then *glides*: it goes into the vector lanes
// of exact search, until it meets anything else.
//
// The k-mer table gives the ranges after the first steps, for strings of common letters. The few
// that have a rare letter there, such as an N, are found by *detours*: ordinary steps from the
// start, which end as soon as no rare letter can come.
#ifndef RIF_CORE_QUERY_APPROXIMATE_WALK_LEFT_WALK_H_
#define RIF_CORE_QUERY_APPROXIMATE_WALK_LEFT_WALK_H_

#include <array>
#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "core/base/status_macros.h"
#include "core/query/approximate/effort.h"
#include "core/query/approximate/score/scorer.h"
#include "core/query/search/search_lanes.h"
#include "core/schedule/frontier.h"

namespace rif {

// The suffixes that start with the string that a scorer has read. The cursors are not settled.
template <typename Leftward>
struct Branch {
  MoveTable::Cursor first;
  MoveTable::Cursor last;
  Leftward scorer;
  uint8_t streak = 0;  // Steps in a row that had no choice.
  // A detour ends at the depth of the k-mer table. If a rare letter could only be an error, it ends
  // sooner: when no error is left to spend.
  enum Detour : uint8_t { kNone, kWhileSlack, kToTheTable } detour = kNone;
};

// Calls done(branch) for each string whose leg has ended.
template <typename Leftward, typename Done>
class LeftWalk {
 public:
  LeftWalk(const TextIndex& index, Done done)
      : index_(index),
        lf_(index.lf),
        kmers_(index.kmers),
        symbols_(index.alphabet.size()),
        done_(done),
        lanes_(index) {
    for (uint64_t symbol = kFirstLetter; symbol < symbols_; ++symbol) {
      const uint64_t digit = kmers_.DigitOf(index.alphabet.ByteOf(symbol));
      digits_[symbol] = digit < kmers_.base() ? digit + 1 : 0;
      if (digits_[symbol] != 0) common_.push_back(symbol);
    }
    for (Gliding& place : gliding_) free_.push_back(&place);
  }

  // Begins a search. It may have very many strings, so drain() is called now and then.
  template <typename Drain>
  absl::Status Start(const PieceSearch& search, Drain drain) {
    const Range everything = Range::Everything(lf_, 0);
    Node root = {everything.first, everything.last, Leftward(search)};
    root.scorer.Begin();
    if (kmers_.k() == 0 || Leftward::Shortest(search) < kmers_.k()) {
      Add(std::move(root));
      return absl::OkStatus();
    }
    RIF_RETURN_IF_ERROR(ListKmers(root.scorer, drain));
    if (common_.size() + kFirstLetter == symbols_) return absl::OkStatus();
    const Piece& piece = *search.piece;
    const auto letters = std::span(search.probe->letters)
                             .first(piece.end)
                             .last(std::min<uint64_t>(piece.end, kmers_.k() + piece.budget));
    const bool only_by_error =
        piece.end - piece.begin >= kmers_.k() + search.probe->edits * piece.budget &&
        std::ranges::none_of(letters,
                             [](const ProbeLetter& letter) { return letter.set->has_rare; });
    root.detour = only_by_error ? Node::kWhileSlack : Node::kToTheTable;
    if (!IsSpentDetour(root)) Add(std::move(root));
    return absl::OkStatus();
  }

  void Add(Branch<Leftward> branch) { frontier_.Add(std::move(branch)); }
  size_t size() const { return frontier_.size() + lanes_.size() + lookups_.size(); }

  // Returns about how many steps it took.
  template <typename Instructions>
  uint64_t Round() {
    LookUpKmers();
    uint64_t steps = std::min(frontier_.size(), kLanes);
    frontier_.Round([&](Node& node) { return Step<Instructions>(node); },
                    [&](const Node& node) { Prefetch(node); });
    if (lanes_.size() >= frontier_.size() / 2) {
      steps += lanes_.size() * lanes_.Sweep(lanes_.size() / 4 + 1, [&](Range& range) {
        StopGliding(static_cast<Gliding&>(range));
      });
    }
    return steps;
  }

 private:
  using Node = Branch<Leftward>;
  using Row = MoveTable::Row;
  using Cursor = MoveTable::Cursor;

  struct Lookup {
    uint64_t slot;
    Leftward scorer;
    Verdict verdict;
  };
  struct Gliding : Range {
    Leftward scorer;
    uint32_t run = 0;
  };

  // Lists the strings of k common letters that the scorer lets live, without reading the index.
  template <typename Drain>
  absl::Status ListKmers(const Leftward& root, Drain drain) {
    struct Partial {
      Leftward scorer;
      uint64_t slot;
      uint64_t weight;
    };
    constexpr size_t kMostLookups = 512;
    absl::InlinedVector<Partial, 32> partials = {{root, 0, 1}};
    while (!partials.empty()) {
      Partial partial = std::move(partials.back());
      partials.pop_back();
      // Returns whether the longer string is short of k letters and goes on.
      const auto extend = [&](Partial& longer, uint64_t symbol) {
        const Verdict verdict = longer.scorer.Read(symbol);
        if (verdict == Verdict::kDead) return false;
        longer.slot += (digits_[symbol] - 1) * longer.weight;
        longer.weight *= kmers_.base();
        if (longer.weight < kmers_.slots()) return true;
        kmers_.Prefetch(longer.slot);
        lookups_.push_back({longer.slot, std::move(longer.scorer), verdict});
        return false;
      };
      ++partial.scorer.probe().steps;
      uint64_t only = partial.scorer.OnlySymbol();
      while (only < symbols_ && digits_[only] != 0 && extend(partial, only))
        only = partial.scorer.OnlySymbol();
      if (only == kAnySymbol) {
        for (const uint16_t symbol : common_) {
          if (Partial longer = partial; extend(longer, symbol))
            partials.push_back(std::move(longer));
        }
      }
      if (lookups_.size() >= kMostLookups) RIF_RETURN_IF_ERROR(drain());
    }
    return absl::OkStatus();
  }

  void LookUpKmers() {
    for (Lookup& lookup : lookups_) {
      const uint64_t first = kmers_.cursors()[2 * lookup.slot];
      if (first == 0) continue;
      Follow(lookup.verdict, {lf_.Decode(first), lf_.Decode(kmers_.cursors()[2 * lookup.slot + 1]),
                              std::move(lookup.scorer)});
    }
    lookups_.clear();
  }

  void Prefetch(const Node& node) const {
    const Row begin = node.first.row + lf_.stride() - 8;
    const Row end = node.last.row + (node.first.row == node.last.row ? 2 : 8) * lf_.stride() + 7;
    PrefetchLine(begin);
    PrefetchLine(end);
    if (end <= begin + 64) return;
    PrefetchLine(begin + 64);
    PrefetchLine(end - 64);
  }

  void Follow(Verdict verdict, Node&& node) {
    if (verdict == Verdict::kAlive) {
      Add(std::move(node));
    } else {
      done_(node);
    }
  }

  bool IsSpentDetour(const Node& node) const {
    return node.detour != Node::kNone &&
           (node.scorer.depth() >= kmers_.k() ||
            (node.detour == Node::kWhileSlack && !node.scorer.HasSlack()));
  }

  // A damaged table may have any symbol.
  uint64_t SymbolOf(Row row) const {
    const uint64_t symbol = lf_.Symbol(row);
    return symbol < symbols_ ? symbol : kSeparator;
  }

  Verdict Read(Node& node, uint64_t symbol) const {
    const Verdict verdict = node.scorer.Read(symbol);
    if (node.detour == Node::kNone) [[likely]]
      return verdict;
    if (digits_[symbol] == 0) node.detour = Node::kNone;
    return IsSpentDetour(node) ? Verdict::kDead : verdict;
  }

  // Moves settled ends on from the first and the last of their rows that have some symbol.
  void Move(Cursor first, Cursor last, Row first_row, Row last_row, Node& node) const {
    node.first = lf_.Move(
        {first_row, first_row == first.row ? first.position : lf_.First(first_row).position});
    node.last =
        lf_.Move({last_row, last_row == last.row ? last.position : lf_.Last(last_row).position});
  }

  // The same for a set of rows, which is a bit for each from that of `first` on.
  void Move(Cursor first, Cursor last, uint64_t rows, Node& node) const {
    Move(first, last, first.row + std::countr_zero(rows) * lf_.stride(),
         first.row + (std::bit_width(rows) - 1) * lf_.stride(), node);
  }
  uint64_t RowsOf(Cursor first, Cursor last) const {
    RIF_DCHECK(lf_.NumberOf(last.row) - lf_.NumberOf(first.row) < 64);
    return ~uint64_t{0} >> (63 - (lf_.NumberOf(last.row) - lf_.NumberOf(first.row)));
  }
  template <typename Instructions>
  uint64_t RowsWith(Row first, uint64_t rows, uint64_t symbol) const {
    uint64_t found = 0;
    for (uint64_t row = 0; row < std::bit_width(rows); row += 8)
      found |= uint64_t{Instructions::MatchEight(lf_, first + row * lf_.stride(), symbol)} << row;
    return found & rows;
  }

  // Reads one letter. Returns whether the node stays in the frontier.
  template <typename Instructions>
  bool Step(Node& node) {
    ++node.scorer.probe().steps;
    const Cursor first = lf_.Settle(node.first);
    const Cursor last = lf_.Settle(node.last);
    RIF_DCHECK(first.row <= last.row);
    Verdict verdict;
    if (first.row >= last.row) {
      verdict = Read(node, SymbolOf(first.row));
      if (verdict == Verdict::kDead) return false;
      node.first = lf_.Move(first);
      node.last = lf_.Move({first.row, last.position});
      if (verdict == Verdict::kAlive) return !StartGliding(node);
    } else if (const uint64_t only = node.scorer.OnlySymbol(); only != kAnySymbol) {
      if (only >= symbols_ || !Narrow<Instructions>(first, last, only, node)) return false;
      verdict = Read(node, only);
      if (verdict != Verdict::kDone) return verdict == Verdict::kAlive;
    } else {
      BranchOut<Instructions>(first, last, node);
      return false;
    }
    done_(node);
    return false;
  }

  template <typename Instructions>
  bool Narrow(Cursor first, Cursor last, uint64_t symbol, Node& node) const {
    if (last.row < first.row + 16 * lf_.stride()) {
      const uint64_t rows = RowsWith<Instructions>(first.row, RowsOf(first, last), symbol);
      if (rows != 0) Move(first, last, rows, node);
      return rows != 0;
    }
    const Row first_row = index_.finder.Next<Instructions>(first.row, last.row, symbol);
    if (first_row == nullptr) return false;
    const Row last_row = index_.finder.Previous<Instructions>(last.row, symbol);
    if (last_row == nullptr) return false;
    Move(first, last, first_row, last_row, node);
    return true;
  }

  // Adds a node for each symbol in the range that the scorer lets live. Reading all the rows is
  // quicker than seeking each symbol, unless the rows are many.
  template <typename Instructions>
  void BranchOut(Cursor first, Cursor last, const Node& node) {
    const auto branch = [&](uint64_t symbol, auto move) {
      Node& child = frontier_.AddCopy(node);
      const Verdict verdict = Read(child, symbol);
      const bool exists = verdict != Verdict::kDead && move(child);
      if (exists && verdict == Verdict::kAlive) return;
      if (exists) done_(child);
      frontier_.DropLast();
    };
    if (last.row >= first.row + 64 * lf_.stride()) {
      node.scorer.probe().steps += symbols_;
      for (uint64_t symbol = kSeparator; symbol < symbols_; ++symbol) {
        if (digits_[symbol] == 0 && !index_.finder.MayHave(first.row, last.row, symbol)) continue;
        branch(symbol,
               [&](Node& child) { return Narrow<Instructions>(first, last, symbol, child); });
      }
      return;
    }
    for (uint64_t unread = RowsOf(first, last); unread != 0; ++node.scorer.probe().steps) {
      const Row row = first.row + std::countr_zero(unread) * lf_.stride();
      const uint64_t rows =
          RowsWith<Instructions>(first.row, unread, lf_.Symbol(row)) | (unread & -unread);
      unread &= ~rows;
      branch(SymbolOf(row), [&](Node& child) {
        Move(first, last, rows, child);
        return true;
      });
    }
  }

  bool StartGliding(Node& node) {
    if (node.streak < kStreak) {
      ++node.streak;
      return false;
    }
    if (free_.empty() || node.detour != Node::kNone) return false;
    const uint32_t run = node.scorer.PlainRun();
    if (run < kShortestGlide) return false;
    Gliding& gliding = *free_.back();
    free_.pop_back();
    gliding.first = node.first;
    gliding.last = node.last;
    gliding.unmatched = gliding.run = run;
    gliding.next = node.scorer.NextByte();
    gliding.scorer = std::move(node.scorer);
    lanes_.Admit(gliding);
    return true;
  }

  void StopGliding(Gliding& gliding) {
    RIF_DCHECK(gliding.unmatched <= gliding.run);
    const uint32_t letters = gliding.run - gliding.unmatched;
    gliding.scorer.SkipPlain(letters);
    gliding.scorer.probe().steps += letters;
    Add({gliding.first, gliding.last, std::move(gliding.scorer),
         letters < kStreak ? uint8_t{0} : kStreak});
    free_.push_back(&gliding);
  }

  static constexpr uint8_t kStreak = 4;
  static constexpr uint32_t kShortestGlide = 12;

  const TextIndex& index_;
  const MoveTable lf_;
  const KmerTable& kmers_;
  const uint64_t symbols_;
  Done done_;
  std::array<uint16_t, kMostSymbols> digits_ = {};  // 1 more than in the k-mer table; 0 if rare.
  std::vector<uint16_t> common_;
  std::vector<Lookup> lookups_;
  Frontier<Node> frontier_;
  RangeLanes lanes_;
  std::array<Gliding, kLanes> gliding_;
  std::vector<Gliding*> free_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_WALK_LEFT_WALK_H_

// The scorer for mismatches, which only has to count. See scorer.h.
#ifndef RIF_CORE_QUERY_APPROXIMATE_SCORE_MISMATCH_SCORER_H_
#define RIF_CORE_QUERY_APPROXIMATE_SCORE_MISMATCH_SCORER_H_

#include <algorithm>
#include <cstdint>

#include "core/base/check.h"
#include "core/query/approximate/score/scorer.h"

namespace rif {

struct MismatchScorer {
  static uint32_t CostOf(const ProbeLetter& letter, uint64_t symbol) {
    const uint32_t penalty = symbol < kFirstLetter ? kForbidden : letter.penalty;
    return penalty & (static_cast<uint32_t>(letter.Matches(symbol)) - 1);
  }

  class Rightward;

  class Leftward {
   public:
    Leftward() = default;
    explicit Leftward(const PieceSearch& search)
        : search_(&search),
          next_(search.probe->letters.data() + search.piece->end),
          left_(search.piece->end - search.piece->begin),
          spare_(static_cast<int32_t>(search.piece->budget)) {}

    // The least depth at which it can be done.
    static uint32_t Shortest(const PieceSearch& search) {
      return search.piece->end - (search.leftwards_only() ? 0 : search.piece->begin);
    }

    Verdict Begin() const { return Verdict::kAlive; }
    Verdict Read(uint64_t symbol) {
      RIF_DCHECK(left_ > 0 && spare_ >= 0);
      spare_ -= static_cast<int32_t>(CostOf(*--next_, symbol));
      if (spare_ < 0) return Verdict::kDead;
      if (--left_ > 0) return Verdict::kAlive;
      return Unread() > 0 && search_->leftwards_only() ? ToStart(SeedErrors()) : Verdict::kDone;
    }
    Verdict Resume(const Rightward& right) {
      resumed_ = true;
      return ToStart(right.errors_);
    }

    Probe& probe() const { return *search_->probe; }
    uint32_t depth() const { return search_->piece->end - Unread(); }
    bool IsSeed() const { return !resumed_ && !search_->leftwards_only(); }
    bool HasSlack() const { return spare_ > 0; }
    uint64_t OnlySymbol() const {
      return spare_ > 0 || next_[-1].several ? kAnySymbol : next_[-1].symbol;
    }
    uint32_t PlainRun() const { return left_ - 1; }
    const char* NextByte() const { return probe().bytes.data() + Unread() - 1; }
    void SkipPlain(uint32_t letters) {
      RIF_DCHECK(letters <= PlainRun());
      next_ -= letters;
      left_ -= letters;
    }
    Extent extent() const {
      const uint32_t size = probe().size();
      return {0, 0, size, size, resumed_ ? probe().errors - spare_ : SeedErrors()};
    }

   private:
    friend class Rightward;

    uint32_t Unread() const { return next_ - probe().letters.data(); }
    uint32_t SeedErrors() const { return search_->piece->budget - spare_; }
    Verdict ToStart(uint32_t errors) {
      RIF_DCHECK(errors <= probe().errors);
      resumed_ = true;
      spare_ = static_cast<int32_t>(probe().errors - errors);
      left_ = Unread();
      return left_ > 0 ? Verdict::kAlive : Verdict::kDone;
    }

    const PieceSearch* search_ = nullptr;
    const ProbeLetter* next_ = nullptr;  // The last that was read.
    uint32_t left_ = 0;                  // In this leg.
    int32_t spare_ = 0;                  // Errors.
    bool resumed_ = false;
  };

  class Rightward {
   public:
    Rightward() = default;
    explicit Rightward(const Leftward& seed)
        : search_(seed.search_),
          next_(probe().letters.data() + search_->piece->end),
          errors_(seed.SeedErrors()) {}

    Verdict Begin() { return NextPiece(); }
    Verdict Read(uint64_t symbol) {
      RIF_DCHECK(left_ > 0 && errors_ <= most_);
      errors_ += CostOf(*next_++, symbol);
      hash_ = HashOnto(hash_, symbol);
      if (errors_ > most_) return Verdict::kDead;
      if (--left_ > 0) return Verdict::kAlive;
      return errors_ < least_ ? Verdict::kDead : NextPiece();
    }

    Probe& probe() const { return *search_->probe; }
    // A chance match uses up its errors in a few letters. One that has lasted is probably true, so
    // each reading is longer than the last.
    uint32_t Lookahead(uint32_t before) const {
      return std::min(left_, (most_ - errors_ + 1) * 3 / 2 + before);
    }
    uint64_t hash() const { return hash_; }

   private:
    friend class Leftward;

    // A later piece must be over its budget, or the match belongs to the search from that piece.
    Verdict NextPiece() {
      if (const Piece* piece = search_->piece + ++pieces_; piece <= search_->last_piece) {
        left_ = piece->end - piece->begin;
        least_ = errors_ + piece->budget + 1;
        most_ = probe().errors - piece->later;
        return least_ > most_ ? Verdict::kDead : Verdict::kAlive;
      }
      left_ = probe().letters.data() + probe().size() - next_;
      least_ = 0;
      most_ = probe().errors;
      return left_ > 0 ? Verdict::kAlive : Verdict::kDone;
    }

    const PieceSearch* search_ = nullptr;
    const ProbeLetter* next_ = nullptr;
    uint64_t hash_ = 0;
    uint32_t errors_ = 0;
    uint32_t pieces_ = 0;  // Entered after the search's own.
    uint32_t left_ = 0;    // In the current one.
    uint32_t least_ = 0;   // The errors that there must be at its end.
    uint32_t most_ = 0;
  };
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_SCORE_MISMATCH_SCORER_H_

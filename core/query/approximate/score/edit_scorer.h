// The scorer for edits. See scorer.h.
//
// Both sides are aligned outwards from the piece's end, each with a band of its own. A side goes on
// for as long as it could come to an end that is as near as the best so far, and keeps the best
// ends. That misses no hit, but may keep stretches that are none, which loci.h then removes.
#ifndef RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_SCORER_H_
#define RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_SCORER_H_

#include <algorithm>
#include <cstdint>

#include "core/query/approximate/score/edit_band.h"
#include "core/query/approximate/score/scorer.h"

namespace rif {

template <bool kWide>
struct EditScorer {
  // The alignment of the probe's letters on one side with the text on that side.
  class Side {
   public:
    Side() = default;
    Side(const PieceSearch& search, const MatchBits& bits, uint32_t first_letter, uint32_t letters,
         uint32_t limit)
        : search_(&search),
          bits_(&bits),
          band_(search.probe->errors),
          margin_(static_cast<int>(search.probe->errors)),
          first_letter_(first_letter),
          letters_(static_cast<int>(letters)),
          limit_(static_cast<int>(limit)) {}

    Probe& probe() const { return *search_->probe; }
    uint32_t depth() const { return depth_; }

   protected:
    static constexpr int kNoEnd = 1 << 30;

    void Advance(uint64_t symbol) {
      RIF_DCHECK(symbol >= kFirstLetter && 0 <= limit_ && limit_ <= margin_);
      band_.Read([&](size_t cell) { return bits_->From(symbol, first_letter_ + depth_ + cell); });
      ++depth_;
      if constexpr (kWide) probe().steps += band_.words() / 2;
    }
    // The distance between all the side's letters and the text read so far. It is kNoEnd if their
    // lengths alone put it over the limit.
    int WholeDistance() const {
      return std::abs(letters_ - depth_) <= limit_ ? band_.DistanceOf(letters_ - depth_ + margin_)
                                                   : kNoEnd;
    }
    // Whether reading on could lead to an end: some proper prefix of the letters must be near
    // enough to leave `reserve` errors to spare.
    bool CanGoOn(int reserve = 0) {
      const int limit = limit_ - reserve;
      const int whole = letters_ - depth_ + margin_;
      if (band_.distance() <= limit && band_.tracked() < whole) return true;
      const int first = margin_ - std::min(limit, depth_);
      const int last = std::min(margin_ + limit, whole - 1);
      if (first > last) return false;
      band_.TrackLowest(first, last);
      return band_.distance() <= limit;
    }
    // Notes an end if the letters as a whole are now within the limit. From then on only an end
    // that is as near counts, so the limit falls to its distance.
    Verdict Judge(int reserve = 0) {
      if (const int distance = WholeDistance(); distance <= limit_) {
        // The best end may be no match where the ends must be exact, so then all are kept.
        if (best_ == kNoEnd || (distance < best_ && !KeepsAllEnds())) first_end_ = depth_;
        last_end_ = depth_;
        best_ = std::min(best_, distance);
        if (!KeepsAllEnds()) limit_ = distance;
      }
      return CanGoOn(reserve) ? Verdict::kAlive : Stop();
    }
    Verdict Stop() const { return best_ == kNoEnd ? Verdict::kDead : Verdict::kDone; }
    bool KeepsAllEnds() const { return probe().exact_left + probe().exact_right > 0; }

    const PieceSearch* search_ = nullptr;
    const MatchBits* bits_ = nullptr;
    EditBand<kWide> band_;
    int margin_ = 0;
    uint32_t first_letter_ = 0;
    int letters_ = 0;    // Of the probe, in this leg.
    int limit_ = 0;      // The most errors that an end may have.
    int depth_ = 0;      // Letters of the text read.
    int best_ = kNoEnd;  // The least distance of an end so far.
    int first_end_ = 0;  // The depths of the first and the last end that are kept.
    int last_end_ = 0;
  };

  class Rightward;

  class Leftward : public Side {
    using Side::band_, Side::best_, Side::depth_, Side::letters_, Side::limit_, Side::margin_,
        Side::search_;

   public:
    Leftward() = default;
    explicit Leftward(const PieceSearch& search)
        : Side(search, search.probe->leftwards, search.probe->size() - search.piece->end,
               search.piece->end - search.piece->begin, search.piece->budget) {}

    static uint32_t Shortest(const PieceSearch& search) {
      const Piece& piece = *search.piece;
      if (!search.leftwards_only()) return piece.end - piece.begin - piece.budget;
      return piece.end - std::min(piece.end, search.probe->errors);
    }

    Verdict Begin() { return resumed_ ? Side::Judge() : JudgeSeed(); }
    Verdict Read(uint64_t symbol) {
      if (symbol < kFirstLetter) {
        ++depth_;
        return Side::Stop();
      }
      Side::Advance(symbol);
      return Begin();
    }
    Verdict Resume(const Rightward& right) {
      right_first_ = right.first_end_;
      right_last_ = right.last_end_;
      return ToStart(right.best_);
    }

    bool IsSeed() const { return !resumed_; }
    bool HasSlack() const { return limit_ > 0; }
    uint64_t OnlySymbol() const {
      if (limit_ > 0 || best_ != Side::kNoEnd) return kAnySymbol;
      const ProbeLetter& letter = Side::probe().letters[search_->piece->end - 1 - depth_];
      return letter.several ? kAnySymbol : letter.symbol;
    }
    uint32_t PlainRun() const {
      return band_.IsSteady(margin_) ? std::max(letters_ - TrackedPrefix() - limit_ - 1, 0) : 0;
    }
    const char* NextByte() const {
      return Side::probe().bytes.data() + search_->piece->end - 1 - TrackedPrefix();
    }
    void SkipPlain(uint32_t letters) { depth_ += static_cast<int>(letters); }
    Extent extent() const {
      const uint32_t depth = depth_;
      const uint32_t errors = Side::probe().errors;
      return {depth - Side::last_end_, depth - Side::first_end_, depth + right_first_,
              depth + right_last_, Side::KeepsAllEnds() ? errors : right_distance_ + best_};
    }

   private:
    friend class Rightward;

    int TrackedPrefix() const { return depth_ + band_.tracked() - margin_; }

    Verdict JudgeSeed() {
      if (Side::WholeDistance() > limit_) return Side::CanGoOn() ? Verdict::kAlive : Verdict::kDead;
      if (search_->leftwards_only()) return ToStart(0);
      band_.TrackLowest(margin_ - std::min(limit_, depth_), margin_ + limit_);
      return Verdict::kDone;
    }
    Verdict ToStart(int right_distance) {
      resumed_ = true;
      right_distance_ = right_distance;
      letters_ = static_cast<int>(search_->piece->end);
      limit_ = margin_ - right_distance;
      return Side::Judge();
    }

    uint32_t right_first_ = 0;
    uint32_t right_last_ = 0;
    uint32_t right_distance_ = 0;
    bool resumed_ = false;
  };

  class Rightward : public Side {
   public:
    Rightward() = default;
    explicit Rightward(const Leftward& seed)
        : Side(*seed.search_, seed.probe().rightwards, seed.search_->piece->end,
               seed.probe().size() - seed.search_->piece->end,
               seed.margin_ - seed.band_.distance()) {}

    Verdict Begin() { return Side::limit_ < Owed() ? Verdict::kDead : Owned(Side::Judge()); }
    Verdict Read(uint64_t symbol) {
      if (symbol < kFirstLetter) return Owned(Side::Stop());
      Side::Advance(symbol);
      hash_ = HashOnto(hash_, symbol);
      const Verdict verdict = Side::Judge(Reserve());
      if (Side::last_end_ == Side::depth_) hash_to_end_ = hash_;
      return Owned(verdict);
    }

    uint32_t Lookahead(uint32_t before) const {
      const int spare = Side::limit_ - Side::band_.distance();
      return std::min<uint32_t>(std::max(Side::letters_ - Side::depth_, 1), 2 * spare + 2 + before);
    }
    uint64_t hash() const { return hash_to_end_; }

   private:
    friend class Leftward;

    // The errors of the pieces that no alignment has reached yet.
    int Reserve() {
      const PieceSearch& search = *Side::search_;
      const uint32_t furthest = search.piece->end + Side::depth_ + Side::limit_;
      while (search.piece + reached_ < search.last_piece && search.piece[reached_].end <= furthest)
        ++reached_;
      return static_cast<int>(search.piece[reached_].later);
    }
    // The errors that this side must have. With fewer, some later piece is within its budget, and
    // the match belongs to the search from that piece.
    int Owed() const { return static_cast<int>(Side::search_->piece->later); }
    Verdict Owned(Verdict verdict) const {
      return Side::limit_ < Owed() ? Verdict::kDead : verdict;
    }

    uint32_t reached_ = 0;  // Pieces after the search's own.
    uint64_t hash_ = 0;
    uint64_t hash_to_end_ = 0;
  };
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_SCORER_H_

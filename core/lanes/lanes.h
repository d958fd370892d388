// Many walks through a move table, kept as columns so that vector instructions can advance them.
//
// One walk is a chain of cache misses, each of which depends on the one before. Up to 128 walks
// that take turns have that many misses in flight, and then the limit is the number of instructions
// for a move. So each walk gets a *lane*, which is one entry in each of a few columns, and a *step*
// moves a whole vector of lanes without a branch.
//
// A step handles only the common case. It reads two or four rows from a lane's cursor on, and moves
// the cursor if it lies in one of them. If it lies further on, the step only passes those rows, and
// the next step tries again. Whatever else can happen, such as a wrong symbol or the end of a walk,
// leaves the lane *stuck*, and the caller deals with it in scalar code.
//
// This header has no code, because it is compiled for several instruction sets. steps.h and
// search_steps.h have the steps, each beside the plain loop that it equals.
#ifndef RIF_CORE_LANES_LANES_H_
#define RIF_CORE_LANES_LANES_H_

#include <cstddef>
#include <cstdint>

namespace rif {

inline constexpr size_t kLanes = 128;
// A step takes up to this many lanes.
inline constexpr size_t kBlockLanes = 64;

// The processor overlaps the reads of a smaller table well enough without prefetching.
inline constexpr uint64_t kCachedTableBytes = 1 << 23;

// One value for each lane. Pointers are held as integers.
struct alignas(64) LaneColumn {
  uint64_t at[kLanes + 8];  // The excess keeps columns from sharing cache sets.
};

// What a step needs to know about a move table.
struct RowLayout {
  uint64_t first_row;  // Its address.
  uint64_t last_number;
  uint64_t stride;
  uint64_t shift_bits;
  uint64_t symbol_mask;
  uint64_t destination_shift;
  uint64_t destination_mask;
  uint64_t last_shift;
};

// Backward searches. Each cursor is a row and a position.
struct SearchLanes {
  LaneColumn first_row, first_position, last_row, last_position;
  LaneColumn left;  // How many of the pattern's bytes are unread.
  LaneColumn next;  // The last of those; any readable byte if there is none.
};

// A backward search that is in no lane. Range starts with these fields.
struct SearchState {
  uint64_t first_row, first_position, last_row, last_position;
  uint64_t sample_row, steps;
  uint64_t left, next;
};

// What a search needs after a step that may skip rows.
enum SearchNeed : uint64_t {
  kNeedsLane,     // It skipped none, or is down to one row, so its next step is likely to be plain.
  kNeedsSkip,     // Another such step.
  kNeedsSeek,     // No step was taken, since an end has too far to go.
  kNeedsCount,    // It has read its whole pattern.
  kNeedsNothing,  // No step was taken, since no suffix has the symbol.
};

// Walks along an exact table that write every position. A hole stops them.
struct LocateLanes {
  LaneColumn row, position;
  LaneColumn output, last_output;  // Where `position` belongs, and the walk's last word.
};

// Walks along LF that write the text backwards.
struct ExtractLanes {
  LaneColumn row, position;
  LaneColumn left;               // Steps to go.
  LaneColumn output, last_kept;  // Of step `left`, output[min(left - 1, last_kept)] gets the byte.
};

// Ranges that follow LF and write the text backwards, until they come to a station.
struct HopLanes {
  static constexpr uint64_t kRowsPerStation = 64;

  LaneColumn row, row_number, first_position, last_position;
  LaneColumn output, output_limit;  // The last byte written, and the lowest that may be.
};

// Ranges that follow psi and gather their letters. Of one that spans two rows, only the part in the
// first goes on, and the *rest* is left for the caller.
struct BundleLanes {
  LaneColumn row, position, size;
  LaneColumn letters;  // The symbols read, the last in the lowest bits.
  LaneColumn left;     // Steps to go.
  LaneColumn rest_row, rest_position, rest_size;
};

// Walks along LF that stop at an end of a marked row.
struct SampleLanes {
  LaneColumn row, row_number, position;
  LaneColumn steps;
};

struct MarkLayout {
  static constexpr uint64_t kRowsPerLine = 7 * 64;

  uint64_t words;     // The address of a section of marks.
  uint64_t distance;  // No walk takes as many steps.
  bool at_first;      // Otherwise the walks stop at last positions.
};

// The sections "documents.starts" and "documents.directory".
struct DocumentLayout {
  // In a directory entry, under the slot of the document in which the bucket begins.
  static constexpr uint64_t kCrowded = uint64_t{1} << 31;  // More than one other begins in it.
  static constexpr uint64_t kDistanceMask = kCrowded - 1;  // From its beginning to the next's.

  uint64_t starts;  // Their addresses.
  uint64_t directory;
  uint64_t shift;
  uint64_t last_slot;
  uint64_t last_position;
};

// Each step takes the lanes [begin, end), at most kBlockLanes of them, and `begin` is a multiple of
// 8. It prefetches their new rows, and returns a bit for each lane that is stuck. The lanes from
// `end` up to the next multiple of 8 must hold copies of walks, since it may advance them too.
struct LaneSteps {
  // Advances the ranges that lie in one row with the right symbol. `symbols` is by byte.
  uint64_t (*search_narrow)(const RowLayout& table, const uint16_t* symbols, SearchLanes& lanes,
                            size_t begin, size_t end);
  // Advances the ranges whose two ends both have the right symbol.
  uint64_t (*search_wide)(const RowLayout& table, const uint16_t* symbols, SearchLanes& lanes,
                          size_t begin, size_t end);
  // Takes a step of each search, whose ends may first skip a few rows with other symbols. `states`
  // has their addresses, the last repeated up to a multiple of 8, and `needs` gets as many entries.
  // The rows must be no wider than a word.
  void (*search_skipping)(const RowLayout& table, const uint16_t* symbols, const uint64_t* states,
                          size_t count, uint64_t* needs);
  uint64_t (*locate)(const RowLayout& table, LocateLanes& lanes, size_t begin, size_t end);
  // `bytes` is by symbol, modulo 512.
  uint64_t (*extract)(const RowLayout& table, const char* bytes, ExtractLanes& lanes, size_t begin,
                      size_t end);
  // Advances the ranges that lie in one row, which is no station, and have room for its byte.
  uint64_t (*hop)(const RowLayout& table, const char* bytes, HopLanes& lanes, size_t begin,
                  size_t end);
  // Advances all, and returns the lanes that have left a rest or have no step to go.
  uint64_t (*bundle)(const RowLayout& table, BundleLanes& lanes, size_t begin, size_t end);
  // Returns the lanes that have arrived, with their own rows' numbers, or have used up their steps.
  uint64_t (*seek_sample)(const RowLayout& table, const MarkLayout& marks, SampleLanes& lanes,
                          size_t begin, size_t end);
  // Replaces blocks of kBlockLanes positions by offsets, and gives their documents. For each block,
  // `unresolved` gets a bit for each position that stays, since a third document shares its bucket.
  void (*resolve)(const DocumentLayout& table, size_t blocks, uint64_t* positions,
                  uint64_t* documents, uint64_t* unresolved);
};

extern const LaneSteps kPortableSteps;
extern const LaneSteps kAvx2Steps;
extern const LaneSteps kAvx512Steps;

}  // namespace rif

#endif  // RIF_CORE_LANES_LANES_H_

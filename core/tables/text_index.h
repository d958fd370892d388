// The parts of an index of documents, as views of its file.
#ifndef RIF_CORE_TABLES_TEXT_INDEX_H_
#define RIF_CORE_TABLES_TEXT_INDEX_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/format/container.h"
#include "core/index_info.h"
#include "core/move/move_table.h"
#include "core/tables/alphabet.h"
#include "core/tables/document_table.h"
#include "core/tables/kmer_table.h"
#include "core/tables/originals.h"
#include "core/tables/sa_samples.h"
#include "core/tables/stride_table.h"
#include "core/tables/symbol_finder.h"

namespace rif {

// The ranks of chosen suffixes, from which LF reads the text before them.
struct Bookmarks {
  uint64_t spacing = 1;
  PackedArray regular;  // Entry i is for the position i * spacing before the terminator.
  PackedArray document_ends;
  PackedArray user_positions;  // Ascending.
  PackedArray user;
};

// Entry i is for the position i * spacing before the terminator: how many line feeds its document
// has before it. A file may lack these, and the spacing is then 0.
struct LineCounts {
  static constexpr uint64_t kWidestSpacing = 1 << 20;

  uint64_t spacing = 0;
  PackedArray counts;
};

// A rank is a suffix's place in sorted order, and a sample is the text position at some rank. The
// parts of features that were left out are empty.
struct TextIndex {
  // Completes `info`, which has what the summary tells.
  static absl::StatusOr<TextIndex> Open(const Container& container, IndexInfo& info);
  absl::Status CheckReferences(ThreadPool& pool) const;

  // With the separators and the terminator. Also the sample of a row that bounds no run.
  uint64_t size() const { return lf.shape().size; }

  Features features;
  Alphabet alphabet;
  DocumentTable documents;
  Originals originals;
  MoveTable lf;  // From a suffix's rank to that of the suffix one symbol longer.
  SymbolFinder finder;
  KmerTable kmers;
  StrideTable strides;                          // May be empty.
  Strides strides_rule = Strides::kWhereSmall;  // Which an append follows.

  bool distance_was_asked_for = false;  // The sample distance, which an append then keeps.
  SaSamples first_samples;              // Locate and matching.
  PackedArray kmer_samples;             // Locate: at the start of each k-mer's range.
  // Locate: from a suffix's position to that of the next in order. A position in a *hole* leads to
  // itself, and the next suffix is then within the sample distance of a first sample.
  MoveTable phi;

  Bookmarks bookmarks;  // Extract.
  LineCounts lines;

  SaSamples last_samples;  // Matching.
  MoveTable psi;           // Matching: the inverse of LF, which reads the text forwards.
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_TEXT_INDEX_H_

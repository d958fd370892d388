// The LF table of some runs, with what backward search needs beside it.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_LF_TABLES_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_LF_TABLES_H_

#include <cstdint>

#include "core/construct/runs.h"
#include "core/format/container_writer.h"
#include "core/move/move_builder.h"
#include "core/tables/symbol_finder.h"

namespace rif {

// LF, with an interval for each run; or its inverse psi, whose symbols are the suffixes' first.
Permutation LfPermutation(const Runs& runs, uint64_t symbols);
Permutation PsiPermutation(const Runs& runs, uint64_t symbols);

struct LfTables {
  LfTables(const Runs& runs, uint64_t symbols, bool shorten_scans, ThreadPool& pool);

  MoveTable lf() const { return table->view(); }

  std::unique_ptr<BuiltMoveTable> table;
  PackedVector bitmap;
  SymbolFinder finder;
};

// The sections "kmers.*", with their own samples unless `first_samples` is null.
void WriteKmerTable(const Runs& runs, uint64_t symbols, const LfTables& tables,
                    const SaSamples* first_samples, ContainerWriter& writer);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_LF_TABLES_H_

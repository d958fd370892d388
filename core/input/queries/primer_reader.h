// Streams the rows of a table of primer pairs: NAME, FORWARD, REVERSE.
#ifndef RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_
#define RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/queries/pattern_table.h"

namespace rif {

struct NamedPrimers {
  std::string name;  // FORWARD/REVERSE if it has none.
  std::string forward;
  std::string reverse;
};

// Cleans them as typed sequences. The error names one that is no primer.
absl::StatusOr<NamedPrimers> MakePrimers(std::string_view name, std::string_view forward,
                                         std::string_view reverse);

class PrimerReader {
 public:
  // `note` is told how the table was read.
  static absl::StatusOr<PrimerReader> Open(const std::string& path, TableOptions options,
                                           std::function<void(std::string_view)> note);

  // Nothing at the end. A row that lacks a primer is an error.
  absl::StatusOr<std::optional<NamedPrimers>> Next();

 private:
  PrimerReader(LineReader lines, PatternTable table, std::string path,
               std::function<void(std::string_view)> note)
      : lines_(std::move(lines)),
        table_(std::move(table)),
        path_(std::move(path)),
        note_(std::move(note)) {}

  LineReader lines_;
  PatternTable table_;
  std::string path_;
  std::function<void(std::string_view)> note_;  // Until the first row.
  std::vector<std::string> cells_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_

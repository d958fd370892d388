// The names by which samtools and bedtools know an index's documents. They take the first word of a
// FASTA header for the record's name, and SAM and BED must have that same word.
#ifndef RIF_CLIENT_ROWS_REFERENCE_NAMES_H_
#define RIF_CLIENT_ROWS_REFERENCE_NAMES_H_

#include <string>
#include <string_view>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "client/lib/client.h"

namespace rif {

class ReferenceNames {
 public:
  // Lists all the documents of the client's index.
  static absl::StatusOr<ReferenceNames> Read(const client::Client& client);
  // Or call this with each name, before any other method.
  void Add(std::string_view name);

  // False if the first words repeat, or if SAM cannot hold one. Each whole name is then made into
  // one word, with %XX for its blanks, control bytes and percent signs.
  bool are_first_words() const { return are_first_words_; }
  std::string For(std::string_view name) const;

 private:
  absl::flat_hash_set<std::string> words_;
  bool are_first_words_ = true;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_REFERENCE_NAMES_H_

// --sam-names, which makes BED and FASTA name documents as SAM does.
#ifndef RIF_CLIENT_QUERY_VERBS_SAM_NAMES_FLAG_H_
#define RIF_CLIENT_QUERY_VERBS_SAM_NAMES_FLAG_H_

#include <optional>
#include <string>
#include <string_view>

#include "client/query_verbs/flags.h"
#include "client/rows/reference_names.h"
#include "client/rows/row_writer.h"
#include "core/base/status_macros.h"

namespace rif {

class SamNamesFlag {
 public:
  Flag& Declare(Flags& flags) {
    return flags
        .Switch("--sam-names", given_,
                "Name each document by one word, as samtools and bedtools need")
        .ShellOnly();
  }

  // Lists the documents, if the flag was given or is `implied`.
  absl::Status Prepare(const client::Client& client, bool implied = false) {
    if (!given_ && !implied) return absl::OkStatus();
    RIF_ASSIGN_OR_RETURN(names_, ReferenceNames::Read(client));
    return absl::OkStatus();
  }
  const std::optional<ReferenceNames>& names() const { return names_; }

  // Such a word needs no escapes between tabs, and other programs would not undo them.
  std::string Encode(std::string_view name, const RowWriter& rows) const {
    if (!names_) return rows.Encode(name);
    return rows.json() ? rows.Encode(names_->For(name)) : names_->For(name);
  }

 private:
  bool given_ = false;
  std::optional<ReferenceNames> names_;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_SAM_NAMES_FLAG_H_

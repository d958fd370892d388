// Settles the format of a collection from the heads of its files.
#ifndef RIF_CORE_INPUT_DOCUMENTS_FORMAT_SURVEY_H_
#define RIF_CORE_INPUT_DOCUMENTS_FORMAT_SURVEY_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/input/bytes/byte_stream.h"
#include "core/input/documents/file_notes.h"
#include "core/input/documents/input_files.h"

namespace rif {

struct SurveyedFile {
  InputFormat format = InputFormat::kAuto;  // For a blank file.
  bool companion = false;                   // It would be skipped among sequences.
  bool prose = false;                       // It passes for FASTA, but only just.
  const char* misfit = nullptr;             // It holds sequences, in a form that is not read.
  absl::Status fault = {};                  // It is named as sequences, and holds none.
};

// `stream` is decompressed, and nothing of it is used up.
SurveyedFile SurveyFile(const InputFile& file, ByteStream& stream);

// Leaves out the files that `is_wanted` as documents would not be, unless they hold sequences.
absl::StatusOr<InputFormat> ChooseFormat(const std::vector<InputFile>& files,
                                         const std::vector<SurveyedFile>& surveyed,
                                         absl::FunctionRef<bool(const InputFile&)> is_wanted,
                                         FileNotes& notes);

inline bool IsSequenceFormat(InputFormat format) {
  return format == InputFormat::kFasta || format == InputFormat::kFastq;
}

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_FORMAT_SURVEY_H_

// The lz77 verb.
#include <memory>
#include <string>
#include <string_view>

#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/output.h"
#include "core/base/status_macros.h"
#include "core/input/bytes/byte_stream.h"
#include "core/lz77/lz77.h"

namespace rif::cli {
namespace {

class Lz77Verb final : public Verb {
  VerbHelp Help() const override {
    return {"lz77", "Parse a stream into LZ77 phrases, or restore it",
            "Prints SOURCE, LENGTH, NEXT_BYTE for each phrase, in decimal, as the input arrives.",
            "rif lz77 history.txt | rif lz77 --decode - | cmp - history.txt"};
  }
  void Declare(Flags& flags) override {
    flags.Text("INPUT", "FILE", path_, "Taken byte for byte; - is standard input").Required();
    flags.Switch("-d,--decode", decode_, "Restore the bytes from their phrases");
  }
  absl::Status Run() override {
    return decode_ ? DecodeLz77(path_, WriteToStandardOutput) : Parse();
  }

  absl::Status Parse() const {
    uint64_t bytes_read = 0;
    RIF_ASSIGN_OR_RETURN(ByteStream input, ByteStream::Open(path_, &bytes_read));
    ProgressMeter progress(ProgressMeter::Unit::kBytes, /*prints_results=*/true);
    Lz77Parser parser;
    std::string lines;
    const auto emit = [&](const Lz77Phrase& phrase) { AppendPhraseLine(phrase, lines); };
    for (std::string_view bytes = input.Take(); !bytes.empty(); bytes = input.Take()) {
      parser.Push(bytes, emit);
      RIF_RETURN_IF_ERROR(WriteToStandardOutput(lines));
      lines.clear();
      progress.Update("parsing", bytes_read);
    }
    RIF_RETURN_IF_ERROR(input.status());
    parser.Finish(emit);
    return WriteToStandardOutput(lines);
  }

  std::string path_;
  bool decode_ = false;
};

}  // namespace

std::unique_ptr<Verb> MakeLz77Verb() { return std::make_unique<Lz77Verb>(); }

}  // namespace rif::cli

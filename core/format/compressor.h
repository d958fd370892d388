// Compresses a file as its name says.
#ifndef RIF_CORE_FORMAT_COMPRESSOR_H_
#define RIF_CORE_FORMAT_COMPRESSOR_H_

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace rif {

class Compressor {
 public:
  using Writer = std::function<absl::Status(std::string_view)>;

  // By the suffix: .gz and .bgz as BGZF, which is gzip that samtools can index; .xz, .zst and .bz2.
  // Under any other name the bytes go to `writer` as they are.
  static absl::StatusOr<std::unique_ptr<Compressor>> For(const std::string& path, Writer writer);
  virtual ~Compressor() = default;

  virtual absl::Status Write(std::string_view bytes) = 0;
  // Without this the output stays visibly incomplete.
  virtual absl::Status Finish() = 0;
};

}  // namespace rif

#endif  // RIF_CORE_FORMAT_COMPRESSOR_H_

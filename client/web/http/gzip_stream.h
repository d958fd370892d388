// Compresses a reply as it is written.
#ifndef RIF_CLIENT_WEB_HTTP_GZIP_STREAM_H_
#define RIF_CLIENT_WEB_HTTP_GZIP_STREAM_H_

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct isal_zstream;

namespace rif::web {

class GzipStream {
 public:
  GzipStream();
  ~GzipStream();

  // Returns bytes that decode to all that has been given so far.
  std::string Compress(std::string_view piece, bool is_last);

 private:
  std::unique_ptr<isal_zstream> stream_;
  std::vector<uint8_t> workspace_;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_GZIP_STREAM_H_

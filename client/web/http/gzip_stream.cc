#include "client/web/http/gzip_stream.h"

#include <isa-l/igzip_lib.h>

#include <array>
#include <stdexcept>

namespace rif::web {

GzipStream::GzipStream()
    : stream_(std::make_unique<isal_zstream>()), workspace_(ISAL_DEF_LVL1_DEFAULT) {
  isal_deflate_init(stream_.get());
  stream_->level = 1;
  stream_->level_buf = workspace_.data();
  stream_->level_buf_size = workspace_.size();
  stream_->gzip_flag = IGZIP_GZIP;
}

GzipStream::~GzipStream() = default;

std::string GzipStream::Compress(std::string_view piece, bool is_last) {
  stream_->next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(piece.data()));
  stream_->avail_in = piece.size();
  stream_->end_of_stream = is_last ? 1 : 0;
  stream_->flush = is_last ? NO_FLUSH : SYNC_FLUSH;
  std::string compressed;
  std::array<uint8_t, 1 << 16> room;
  do {
    stream_->next_out = room.data();
    stream_->avail_out = room.size();
    if (isal_deflate(stream_.get()) != COMP_OK) throw std::logic_error("cannot compress a reply");
    compressed.append(room.data(), stream_->next_out);
  } while (stream_->avail_in > 0 || stream_->avail_out == 0);
  return compressed;
}

}  // namespace rif::web

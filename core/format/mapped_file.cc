#include "core/format/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>

namespace rif {

absl::StatusOr<std::unique_ptr<MappedFile>> MappedFile::Open(const std::string& path) {
  std::unique_ptr<MappedFile> mapped(new MappedFile);
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  mapped->file_ = Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!mapped->file_.valid() || fstat(mapped->file_.get(), &mapped->opened_) != 0) {
    return FileError("open", path);
  }
  if (!S_ISREG(mapped->opened_.st_mode)) {
    return absl::InvalidArgumentError(Quote(path) + " is not a regular file, as an index must be");
  }
  if (mapped->size() == 0) return mapped;
  void* data = mmap(nullptr, mapped->size(), PROT_READ, MAP_SHARED, mapped->file_.get(), 0);
  if (data == MAP_FAILED) return FileError("map", path);
  madvise(data, mapped->size(), MADV_HUGEPAGE);
  mapped->data_ = static_cast<uint8_t*>(data);
  mapped->guard_.emplace(data, mapped->size());
  return mapped;
}

MappedFile::~MappedFile() {
  guard_.reset();
  if (data_ != nullptr) munmap(data_, size());
}

void MappedFile::Populate(uint64_t offset, uint64_t bytes) const {
  const uint64_t into_page = offset % sysconf(_SC_PAGESIZE);
  madvise(data_ + offset - into_page, bytes + into_page, MADV_POPULATE_READ);
}

bool MappedFile::Changed() const {
  struct stat now = {};
  return fstat(file_.get(), &now) != 0 || now.st_size != opened_.st_size ||
         now.st_mtim.tv_sec != opened_.st_mtim.tv_sec ||
         now.st_mtim.tv_nsec != opened_.st_mtim.tv_nsec || (guard_ && guard_->faulted());
}

}  // namespace rif

#include "client/web/page_files.h"

#include <algorithm>

#include "core/base/strings.h"

namespace rif::web {
namespace {

using std::string_view_literals::operator""sv;

struct PageFile {
  std::string_view name;
  std::string_view content;
};

constexpr PageFile kPageFiles[] = {
#include "client/web/page_files.inc"
};

const char* ContentTypeOf(std::string_view name) {
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/html; charset=utf-8";
}

}  // namespace

absl::Status SendPageFile(std::string_view name, Reply& reply) {
  const PageFile* file = std::ranges::find(kPageFiles, name, &PageFile::name);
  if (file == std::end(kPageFiles))
    return absl::NotFoundError("the page has no file " + Quote(name));
  reply.Set("Content-Type", ContentTypeOf(name));
  reply.Set("Cache-Control", "no-cache");
  return reply.Write(file->content);
}

}  // namespace rif::web

// A document's name begins with that of its sample, such as one assembly or one version of a tree.
#ifndef RIF_CORE_BASE_SAMPLE_NAME_H_
#define RIF_CORE_BASE_SAMPLE_NAME_H_

#include <string_view>

namespace rif {

// The name up to its first "#", or for a file its first "/". A name that lacks that mark, or starts
// with it, is a sample by itself.
inline std::string_view SampleIn(std::string_view name, bool of_file) {
  const size_t mark = name.find(of_file ? '/' : '#');
  return mark == 0 ? name : name.substr(0, mark);
}

}  // namespace rif

#endif  // RIF_CORE_BASE_SAMPLE_NAME_H_

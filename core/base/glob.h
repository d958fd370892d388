// Shell patterns on the names of documents.
#ifndef RIF_CORE_BASE_GLOB_H_
#define RIF_CORE_BASE_GLOB_H_

#include <fnmatch.h>

#include <string>

namespace rif {

// "*" matches "/" and a leading dot too. A name always matches itself, whatever marks it has.
inline bool GlobMatches(const std::string& glob, const std::string& name) {
  return glob == name || fnmatch(glob.c_str(), name.c_str(), 0) == 0;
}

}  // namespace rif

#endif  // RIF_CORE_BASE_GLOB_H_

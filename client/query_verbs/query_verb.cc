#include "client/query_verbs/query_verb.h"

namespace rif {

// `rif decompress` writes folders, so it is a verb of the command alone.
std::unique_ptr<QueryVerb> MakeDecompressQuery() { return nullptr; }
// This is `rif list --documents`.
std::unique_ptr<QueryVerb> MakeListDocumentsQuery() { return nullptr; }

std::vector<QueryVerbMaker> QueryVerbMakers() {
#define RIF_QUERY_MAKER(Name) Make##Name##Query,
  std::vector<QueryVerbMaker> makers = {RIF_FOR_EACH_RPC(RIF_QUERY_MAKER)};
#undef RIF_QUERY_MAKER
  std::erase_if(makers, [](QueryVerbMaker make) { return make() == nullptr; });
  return makers;
}

}  // namespace rif

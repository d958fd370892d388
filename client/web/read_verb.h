// The route `read`, by which the page has pasted text read as `rif` would read it. It is no verb of
// the command, which has -f for that.
#ifndef RIF_CLIENT_WEB_READ_VERB_H_
#define RIF_CLIENT_WEB_READ_VERB_H_

#include <memory>

#include "client/query_verbs/query_verb.h"

namespace rif::web {

std::unique_ptr<QueryVerb> MakeReadQuery();

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_READ_VERB_H_

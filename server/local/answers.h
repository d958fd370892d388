// The streamed queries: each runs on the writer's index and leaves its last message unsent.
#ifndef RIF_SERVER_LOCAL_ANSWERS_H_
#define RIF_SERVER_LOCAL_ANSWERS_H_

#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "proto/cpp/query_service.h"
#include "server/local/reply_writer.h"

namespace rif::server {

#define RIF_DECLARE_ANSWER(Name)                                                    \
  absl::Status Answer(const v1::Name##Request& request, const Execution& execution, \
                      ReplyWriter<v1::Name##Response>& writer);
RIF_FOR_EACH_STREAMING_RPC(RIF_DECLARE_ANSWER)
#undef RIF_DECLARE_ANSWER

template <typename Request>
std::vector<std::string_view> PatternsOf(const Request& request) {
  return {request.patterns().begin(), request.patterns().end()};
}

template <typename Request>
std::vector<std::string> GlobsOf(const Request& request) {
  return {request.document_globs().begin(), request.document_globs().end()};
}

template <typename Request>
Tolerance ToleranceOf(const Request& request) {
  const v1::Tolerance& asked = request.tolerance();
  return {asked.mismatches(),  asked.edits(),       asked.iupac(),
          asked.ignore_case(), asked.exact_start(), asked.exact_end()};
}

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_ANSWERS_H_

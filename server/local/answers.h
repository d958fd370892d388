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

inline uint64_t LimitOf(uint64_t requested) { return requested == 0 ? kNoLimit : requested; }

template <typename Request>
auto RowNameOf(const Request& request) {
  return request.by_source()   ? &Index::SourceName
         : request.by_sample() ? &Index::SampleName
                               : &Index::DocumentName;
}

// Adds an entry for each region.
absl::Status AppendTexts(const Index& index, std::span<const Region> regions,
                         google::protobuf::RepeatedPtrField<std::string>& texts,
                         const Execution& execution);

template <typename Request>
Tolerance ToleranceOf(const Request& request) {
  const v1::Tolerance& asked = request.tolerance();
  return {asked.mismatches(),  asked.edits(),       asked.iupac(),
          asked.ignore_case(), asked.exact_start(), asked.exact_end()};
}

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_ANSWERS_H_

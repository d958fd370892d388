#include "client/web/web_query.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/web/read_verb.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

const std::vector<QueryVerbMaker>& WebVerbMakers() {
  static const auto* const makers = [] {
    auto* all = new std::vector(QueryVerbMakers());
    all->push_back(MakeReadQuery);
    return all;
  }();
  return *makers;
}

}  // namespace

const std::vector<std::string>& WebQuery::VerbNames() {
  static const auto* const names = [] {
    auto* all = new std::vector<std::string>;
    for (const auto make : WebVerbMakers()) all->emplace_back(make()->Help().name);
    return all;
  }();
  return *names;
}

bool WebQuery::Has(std::string_view verb) { return std::ranges::count(VerbNames(), verb) > 0; }

absl::StatusOr<std::unique_ptr<WebQuery>> WebQuery::For(std::string_view verb) {
  const std::vector<std::string>& names = VerbNames();
  const auto found = std::ranges::find(names, verb);
  if (found != names.end())
    return std::make_unique<WebQuery>(WebVerbMakers()[found - names.begin()]());
  return absl::NotFoundError(
      absl::StrCat(Quote(verb), " is not a verb here; there are: ", absl::StrJoin(names, ", ")));
}

WebQuery::WebQuery(std::unique_ptr<QueryVerb> verb) : verb_(std::move(verb)) {
  verb_->Declare(flags_);
  flags_.Switch("--allow-partial", allow_partial_, "At a gateway, accept answers that lack shards");
  flags_.Real("--timeout", "SECONDS", timeout_seconds_, "Give up on a call after this long");
}

absl::Status WebQuery::Read(const Visit& visit) {
  Reply& reply = visit.reply;
  verb_->caller() = {.write = [&reply](std::string_view bytes) { return reply.Write(bytes); },
                     .note = [&reply](std::string_view note) { reply.Note(note); },
                     .json = true};
  RIF_RETURN_IF_ERROR(parameters_.ReadQuery(visit.request.query));
  if (visit.request.method == "POST") {
    RIF_ASSIGN_OR_RETURN(std::string * body, visit.connection.ReadBody());
    if (!body->empty()) RIF_RETURN_IF_ERROR(parameters_.ReadJson(*body));
  } else if (visit.connection.has_unread_body()) {
    return absl::InvalidArgumentError("a request with a body must be a POST");
  }
  RIF_RETURN_IF_ERROR(parameters_.CheckTogether());
  return verb_->CheckArguments();
}

absl::Status WebQuery::Answer(const Visit& visit, std::shared_ptr<QueryService> service,
                              client::ClientOptions options) {
  options.allow_partial = options.allow_partial || allow_partial_;
  if (timeout_seconds_ > 0)
    options.timeout = std::min(options.timeout, absl::Seconds(timeout_seconds_));
  options.calls_in_flight =
      std::clamp<int>(parameters_.values() / options.batch_items, 1, options.calls_in_flight);
  visit.reply.Set("Content-Type", "application/x-ndjson");
  visit.reply.Set("Cache-Control", "no-store");
  visit.reply.PutLateNotesInLastRow();
  visit.reply.CompressFor(visit.request);
  return verb_->Run(client::Client(std::move(service), std::move(options)));
}

}  // namespace rif::web

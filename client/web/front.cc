#include "client/web/front.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/web/http/errors.h"
#include "client/web/openapi.h"
#include "client/web/page_files.h"
#include "client/web/parameters.h"
#include "client/web/visitor_service.h"
#include "client/web/web_query.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

// Only our own files run, and no script can turn a string into markup.
constexpr char kContentSecurityPolicy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

absl::Status NoSuchRoute(const Request& request) {
  return absl::NotFoundError("nothing is at " + Quote(request.path) +
                             "; /api/openapi.json lists the routes");
}

}  // namespace

Front::Front(std::shared_ptr<QueryService> backend, FrontOptions options)
    : backend_(std::move(backend)),
      options_(std::move(options)),
      api_description_(DescribeApi(options_.version)) {}

absl::Status Front::Answer(const Visit& visit) {
  const absl::Time start = absl::Now();
  std::string route = "other";
  absl::Status status = Dispatch(visit, route);
  metrics_.Record(route, status.ok() ? visit.reply.status() : HttpStatusOf(status),
                  absl::Now() - start);
  return status;
}

absl::Status Front::Dispatch(const Visit& visit, std::string& route) {
  const Request& request = visit.request;
  visit.reply.SetAlways("Content-Security-Policy", kContentSecurityPolicy);
  visit.reply.SetAlways("Cross-Origin-Resource-Policy", "same-origin");
  visit.reply.SetAlways("Referrer-Policy", "no-referrer");
  RIF_RETURN_IF_ERROR(options_.access.CheckHost(request));
  options_.access.AddCorsHeaders(request, visit.reply);

  if (!request.path.starts_with('/')) return NoSuchRoute(request);
  std::vector<std::string> steps;
  for (const absl::string_view step : absl::StrSplit(ToAbsl(request.path).substr(1), '/')) {
    RIF_ASSIGN_OR_RETURN(steps.emplace_back(), PercentDecoded(ToStd(step), false));
  }
  const bool is_query = steps.size() == 3 && steps[0] == "api";
  if (is_query ? WebQuery::Has(steps[2]) : IsListed(steps[0], " api fasta healthz metrics page "))
    route = steps[is_query ? 2 : 0];
  if (request.method == "GET" || request.method == "HEAD" || (is_query && request.method == "POST"))
    return is_query ? Query(visit, steps[1], steps[2]) : Route(visit, steps);
  const char* methods = is_query ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
  visit.reply.SetAlways("Allow", methods);
  if (request.method != "OPTIONS")
    return WithHttpStatus(
        405, absl::UnimplementedError(absl::StrCat("this route takes only ", methods)));
  visit.reply.SetStatus(204);
  return absl::OkStatus();
}

absl::Status Front::Route(const Visit& visit, const std::vector<std::string>& steps) {
  const auto is = [&](std::initializer_list<std::string_view> path) {
    return std::ranges::equal(steps, path);
  };
  if (is({""})) return SendPageFile("index.html", visit.reply);
  if (is({"page", steps.back()})) return SendPageFile(steps.back(), visit.reply);
  if (steps[0] == "fasta" && (steps.size() == 2 || steps.size() == 3)) return Fasta(visit, steps);
  if (is({"metrics"})) {
    visit.reply.Set("Content-Type", "text/plain; version=0.0.4");
    return visit.reply.Write(metrics_.Text(places_.taken));
  }
  if (is({"api", "indexes"})) return Query(visit, "", "list");
  visit.reply.Set("Content-Type", "application/json");
  if (is({"api", "openapi.json"})) return visit.reply.Write(api_description_);
  if (!is({"healthz"})) return NoSuchRoute(visit.request);
  return visit.draining ? absl::UnavailableError("the server is draining")
                        : visit.reply.Write("{\"status\":\"SERVING\"}\n");
}

absl::Status Front::Query(const Visit& visit, const std::string& index, std::string_view verb) {
  RIF_ASSIGN_OR_RETURN(const std::unique_ptr<WebQuery> query, WebQuery::For(verb));
  RIF_RETURN_IF_ERROR(query->Read(visit));
  return WithBackend(
      visit, index,
      [&](std::shared_ptr<QueryService> service, client::ClientOptions options, CallPlace&) {
        return query->Answer(visit, std::move(service), std::move(options));
      });
}

absl::Status Front::Fasta(const Visit& visit, const std::vector<std::string>& steps) {
  absl::string_view stem = steps.back();
  VirtualFasta::Target target;
  target.is_fai = absl::ConsumeSuffix(&stem, ".fai");
  if (!absl::ConsumeSuffix(&stem, ".fa") || stem.empty()) return NoSuchRoute(visit.request);
  const bool pinned = steps.size() == 3;
  if (pinned) target.identity = std::string(stem);
  return WithBackend(
      visit, pinned ? steps[1] : std::string(stem),
      [&](std::shared_ptr<QueryService> service, client::ClientOptions options, CallPlace& place) {
        options.allow_partial = false;  // The other shards' bytes would move.
        return fasta_.Answer(visit, client::Client(std::move(service), std::move(options)), target,
                             place);
      });
}

absl::Status Front::WithBackend(const Visit& visit, const std::string& index, Work work) {
  client::ClientOptions options = options_.client;
  if (options.index.empty()) options.index = index;
  if (!index.empty() && index != options.index)
    return absl::NotFoundError("no index is named " + Quote(index));
  RIF_ASSIGN_OR_RETURN(std::string token, BearerToken(visit.request));
  CallPlace place(places_);
  RIF_RETURN_IF_ERROR(place.Take());
  return work(std::make_shared<VisitorService>(*backend_, std::move(token), visit.reply),
              std::move(options), place);
}

}  // namespace rif::web

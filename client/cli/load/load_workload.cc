#include "client/cli/load/load_workload.h"

#include <algorithm>
#include <random>
#include <type_traits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/query_verbs/query_verb.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"

namespace rif::cli {
namespace {

// A pattern file is read up to this many bytes.
constexpr size_t kMostWorkloadBytes = size_t{256} << 20;

// Copies of `prototype` with `batch` items each, which between them hold all `items`.
template <typename Request, typename Item, typename Add>
std::vector<Request> FillRequests(const Request& prototype, const std::vector<Item>& items,
                                  size_t batch, Add add) {
  std::vector<Request> requests((items.size() + batch - 1) / batch, prototype);
  for (size_t i = 0; i < requests.size() * batch; ++i) {
    *(requests[i / batch].*add)() = items[i % items.size()];
  }
  return requests;
}

// The primers that would give these products.
std::vector<v1::PrimerPair> PairsAround(const std::vector<std::string>& products) {
  constexpr size_t kPrimerLength = 20;
  std::vector<v1::PrimerPair> pairs;
  for (const std::string& product : products) {
    const size_t length = std::min(kPrimerLength, product.size());
    v1::PrimerPair& pair = pairs.emplace_back();
    pair.set_forward(product.substr(0, length));
    pair.set_reverse(product.substr(product.size() - length));
    ReverseComplement(*pair.mutable_reverse(), 'T');
  }
  return pairs;
}

// A sampled pattern may span lines.
absl::Status KeepLongestLines(std::vector<std::string>& patterns) {
  for (std::string& pattern : patterns) {
    const std::vector<std::string> lines = absl::StrSplit(pattern, '\n');
    pattern = std::ranges::max(lines, {}, &std::string::size);
  }
  std::erase(patterns, "");
  return patterns.empty() ? absl::FailedPreconditionError("the sampled lines are all empty")
                          : absl::OkStatus();
}

// An RPC goes by the name of its verb. The two that have no query verb are named here.
const char* NameInLoad(std::string_view rpc, const std::unique_ptr<QueryVerb>& verb) {
  if (verb != nullptr) return verb->Help().name;
  return rpc == "Decompress" ? "decompress" : "documents";
}

}  // namespace

template <typename Request>
absl::StatusOr<Workload::Caller> Workload::PrepareRpc(const client::Client& client) {
  constexpr bool kIsGrep = std::is_same_v<Request, v1::GrepRequest>;
  Request request;
  if constexpr (requires { request.target(); }) request = client.NewRequest<Request>();
  if constexpr (requires { request.both_strands(); }) request.set_both_strands(both_strands_);
  if constexpr (requires { request.limit(); }) request.set_limit(limit_);
  if constexpr (requires { request.min_length(); }) request.set_min_length(min_length_);
  if constexpr (requires { request.by_sample(); }) grouping_.AddTo(request);
  if constexpr (requires { request.best(); }) request.set_best(best_);
  if constexpr (requires { request.document_globs(); }) {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client, shell_));
    globs_.AddTo(request);
  } else if (globs_.given()) {
    return UsageError(absl::StrCat("--rpc ", rpc_name(), " takes no --in"));
  }
  if constexpr (requires { request.tolerance(); }) {
    tolerance_.AddTo(request);
  } else if constexpr (requires { request.pairs(); }) {
    v1::CountRequest inexact;
    tolerance_.AddTo(inexact);
    if (inexact.tolerance().edits() + inexact.tolerance().exact_start() > 0)
      return UsageError("--rpc amplicon takes no --edits or --exact-start");
    request.set_mismatches(inexact.tolerance().mismatches());
    request.set_exact_end(inexact.tolerance().exact_end());
  } else if constexpr (kIsGrep) {
    if (tolerance_.given() && !tolerance_.only_ignores_case())
      return UsageError("--rpc grep is exact, but for --ignore-case");
    request.set_ignore_case(tolerance_.given());
  } else if (tolerance_.given()) {
    return UsageError(absl::StrCat("--rpc ", rpc_name(), " is always exact"));
  }

  std::vector<Request> requests = {request};
  if constexpr (requires { request.patterns(); }) {
    RIF_ASSIGN_OR_RETURN(auto patterns,
                         GatherPatterns(client, std::is_same_v<Request, v1::SearchPrefixRequest>));
    if (kIsGrep) RIF_RETURN_IF_ERROR(KeepLongestLines(patterns));
    requests = FillRequests<Request, std::string, std::string* (Request::*)()>(
        request, patterns, batch_, &Request::add_patterns);
  } else if constexpr (requires { request.pairs(); }) {
    RIF_ASSIGN_OR_RETURN(const auto products, GatherPatterns(client, /*at_starts=*/false));
    requests = FillRequests(request, PairsAround(products), batch_, &Request::add_pairs);
  } else if (source_.given()) {
    return UsageError(absl::StrCat("--rpc ", rpc_name(), " takes no patterns"));
  } else if constexpr (requires { request.regions(); }) {
    RIF_ASSIGN_OR_RETURN(const auto regions, SampleRegions(client, /*at_starts=*/false));
    requests = FillRequests(request, regions, batch_, &Request::add_regions);
  } else {
    batch_ = 1;
  }
  return [requests = std::move(requests)](const client::Client& caller, uint64_t number) {
    return caller.Send(requests[number % requests.size()],
                       [](const client::ResponseTo<Request>&) { return absl::OkStatus(); },
                       {.checkpoint = nullptr, .names_once = true});
  };
}

#define RIF_LOAD_RPC(Name) \
  {NameInLoad(#Name, Make##Name##Query()), &Workload::PrepareRpc<v1::Name##Request>},
Workload::Workload() : rpcs_{RIF_FOR_EACH_RPC(RIF_LOAD_RPC)} {}
#undef RIF_LOAD_RPC

void Workload::Declare(Flags& flags) {
  std::string names;
  for (const RpcEntry& rpc : rpcs_) absl::StrAppend(&names, names.empty() ? "" : "|", rpc.name);
  flags.Choice("--rpc", names, rpc_, "The call to make (default count)");
  flags.Number("--batch", batch_, {1, 10'000'000}, "Patterns or regions in a call (default 1)");
  source_.Declare(flags);
  flags.Number("--length", length_, {1},
               "The length of a sampled pattern, region or PCR product (default 32)");
  flags.Number("--samples", samples_, {1, 100'000'000},
               "How many to sample (default: 100 batches, within 10,000 to 200,000)");
  flags.Number("--seed", seed_, {}, "The seed for sampling (default 1)");
  flags.Switch("-b,--both-strands", both_strands_, "Search the reverse complement too");
  globs_.Declare(flags);
  tolerance_.Declare(flags);
  flags.Number("--limit", limit_, {}, "As for locate, alleles, prefix, amplicon and grep");
  flags.Number("-l,--min-length", min_length_, {}, "As for mems and cover");
  grouping_.Declare(flags);
  flags.Switch("--best", best_, "As for cover");
}

absl::StatusOr<Workload::Caller> Workload::Prepare(const client::Client& client) {
  return (this->*rpcs_[rpc_].prepare)(client);
}

const char* Workload::rpc_name() const { return rpcs_[rpc_].name; }

absl::StatusOr<std::vector<v1::Region>> Workload::SampleRegions(const client::Client& client,
                                                                bool at_starts) const {
  RIF_ASSIGN_OR_RETURN(const auto documents, client.ListDocuments());
  std::vector<double> lengths;
  lengths.reserve(documents.items.size());
  for (const client::Document& document : documents.items) lengths.push_back(document.length);
  if (lengths.empty() || std::ranges::max(lengths) == 0) {
    return absl::FailedPreconditionError("the index has no text to sample");
  }
  std::mt19937_64 random(seed_);
  std::discrete_distribution<size_t> choose(lengths.begin(), lengths.end());
  std::vector<v1::Region> regions(
      samples_ > 0 ? samples_ : std::clamp<uint64_t>(batch_ * 100, 10'000, 200'000));
  for (v1::Region& region : regions) {
    const client::Document& document = documents.items[choose(random)];
    const uint64_t length = std::min(length_, document.length);
    region.set_number(document.number);
    region.set_start(at_starts ? 0 : random() % (document.length - length + 1));
    region.set_end(region.start() + length);
  }
  return regions;
}

absl::StatusOr<std::vector<std::string>> Workload::GatherPatterns(const client::Client& client,
                                                                  bool at_starts) {
  std::vector<std::string> patterns;
  if (source_.given()) {
    RIF_RETURN_IF_ERROR(source_.CheckArguments());
    RIF_RETURN_IF_ERROR(source_.Open(client));
    for (size_t bytes = 0; bytes < kMostWorkloadBytes;) {
      NamedPattern query;
      RIF_ASSIGN_OR_RETURN(const bool more, source_.Next(query));
      if (!more) break;
      if (query.pattern.empty()) continue;
      bytes += sizeof(std::string) + patterns.emplace_back(query.pattern).size();
    }
    if (patterns.empty()) return absl::InvalidArgumentError("the pattern file has no patterns");
    return patterns;
  }
  const auto regions = SampleRegions(client, at_starts);
  auto texts = regions.ok() ? client.Extract(*regions) : regions.status();
  if (absl::IsFailedPrecondition(texts.status())) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot sample patterns, so give some with -f: ", texts.status().message()));
  }
  RIF_RETURN_IF_ERROR(texts.status());
  for (client::Extracted& extracted : texts->items) patterns.push_back(std::move(extracted.text));
  return patterns;
}

}  // namespace rif::cli

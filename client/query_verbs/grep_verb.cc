// The verb grep.
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/query_verbs/glob_flag.h"
#include "client/query_verbs/pattern_warnings.h"
#include "client/query_verbs/query_verb.h"
#include "client/rows/line_rows.h"
#include "core/base/status_macros.h"
#include "core/input/queries/pattern_reader.h"

namespace rif {
namespace {

class GrepVerb final : public QueryVerb {
  VerbHelp Help() const override {
    return {"grep", "Print the lines that have patterns",
            "Prints NAME:LINE:TEXT for each line that has one of the patterns, as grep -rnF "
            "does.\nPatterns are plain text, not regular expressions.",
            "rif grep --index versions.rif --collapse -w kmem_cache_create"};
  }

  void Declare(Flags& flags) override {
    flags.Texts("PATTERN", arguments_, "Put -- before one that starts with a dash");
    flags.Text("-f,--file", "FILE", path_, "Read patterns from a file, one a line");
    flags.Switch("--ignore-case", options_.ignore_case, "Of ASCII letters");
    flags.Switch("-w,--word", options_.words,
                 "Only hits with no letter, digit or _ on either side");
    flags.Switch("-l,--files-with-matches", options_.documents_only, "Print only the names");
    flags.Number("-A,--after-context", after_, {}, "Also print this many lines after each");
    flags.Number("-B,--before-context", before_, {}, "And this many before");
    flags.Number("-C,--context", around_, {}, "Both");
    flags
        .Switch("--collapse", options_.collapse,
                "Print a line once, with all samples that have it at that path")
        .Excludes("--after-context")
        .Excludes("--before-context")
        .Excludes("--context");
    globs_.Declare(flags);
    flags.Number("--limit", options_.limit, {},
                 "Only the first so many matching lines (default: all)");
    flags.Number("--max-line-bytes", options_.max_line_bytes, {1},
                 "Cut longer lines (default 65536)");
    flags.Choice("--color", "auto|always|never", colour_, "By default, only on a terminal")
        .ShellOnly();
  }

  absl::Status CheckArguments() override {
    RIF_ASSIGN_OR_RETURN(patterns_, Patterns());
    return absl::OkStatus();
  }

  absl::Status Run(const client::Client& client) override {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client, caller()));
    RIF_RETURN_IF_ERROR(WarnOfPaths(client));
    const uint64_t around = around_ == kUnset ? 0 : around_;
    options_.after = after_ == kUnset ? around : after_;
    options_.before = before_ == kUnset ? around : before_;
    v1::GrepRequest request = client.GrepRequestFor(patterns_, options_);
    globs_.AddTo(request);
    Output output(caller().write);
    RowWriter rows(output, caller().json);
    LinePrinter printer(request, Style(), rows);
    client::Provenance provenance;
    PatternWarnings warnings(caller());
    bool truncated = false;
    const auto print = [&](const v1::GrepResponse& reply) {
      for (size_t i = 0; provenance.identities.empty() && i < patterns_.size(); ++i)
        warnings.CheckMolecule(reply.origin(), {patterns_[i], patterns_[i]});
      provenance.Add(reply.origin());
      truncated = reply.truncated();
      printer.Print(reply);
      return output.Flush();
    };
    RIF_RETURN_IF_ERROR(client.Send(request, print, {.checkpoint = nullptr, .names_once = true}));
    if (truncated)
      caller().note(absl::StrCat("--limit left out all after the first ", options_.limit));
    WarnAbout(provenance, caller());
    return absl::OkStatus();
  }

  // Other greps take files after the pattern.
  absl::Status WarnOfPaths(const client::Client& client) const {
    constexpr size_t kMostChecked = 32;
    if (!caller().at_shell || arguments_.size() < 2) return absl::OkStatus();
    const auto later =
        std::span(arguments_).subspan(1, std::min(arguments_.size() - 1, kMostChecked));
    std::error_code absent;
    auto path = std::ranges::find_if(
        later, [&](const std::string& text) { return std::filesystem::exists(text, absent); });
    auto request = client.NewRequest<v1::ListDocumentsRequest>();
    for (const std::string& text : later) {
      if (text.size() > NAME_MAX) continue;
      const std::string literal =
          absl::StrReplaceAll(text, {{"\\", "\\\\"}, {"*", "\\*"}, {"?", "\\?"}, {"[", "\\["}});
      request.add_document_globs(literal);
      request.add_document_globs("*/" + literal);
    }
    const auto find = [&](const v1::ListDocumentsResponse& reply) {
      // A line's name is its number, which is as likely to be a pattern.
      if (reply.names().empty() || reply.origin().kind() == v1::INDEX_KIND_LINES)
        return absl::OkStatus();
      path = std::ranges::find_if(later, [&](const std::string& text) {
        return ("/" + reply.names(0)).ends_with("/" + text);
      });
      return absl::CancelledError("one is enough");
    };
    if (path == later.end() && !request.document_globs().empty()) {
      const absl::Status status = client.Send(request, find);
      if (!absl::IsCancelled(status)) RIF_RETURN_IF_ERROR(status);
    }
    if (path != later.end()) {
      caller().note("warning: " + Quote(*path) +
                    " is taken as one more pattern; to search only some documents, use --in " +
                    Quote("*" + *path));
    }
    return absl::OkStatus();
  }

  // As in grep, each line of an argument is a pattern.
  absl::StatusOr<std::vector<std::string>> Patterns() const {
    if (arguments_.empty() && !caller().at_shell) return UsageError("no pattern was given");
    if (arguments_.empty() && path_.empty())
      return UsageError(
          "no pattern was given, and no -f FILE (here -i is --index, not --ignore-case, and -n is "
          "--name)");
    std::vector<std::string> patterns;
    for (size_t i = 0; i < arguments_.size(); ++i) {
      const size_t before = patterns.size();
      for (const absl::string_view line :
           absl::StrSplit(absl::string_view(arguments_[i]), '\n', absl::SkipEmpty())) {
        if (!caller().at_shell && patterns.size() == kMostValuesInARequest)
          return absl::ResourceExhaustedError(
              absl::StrCat("the patterns have more than ", kMostValuesInARequest, " lines"));
        patterns.emplace_back(line);
      }
      if (patterns.size() == before)
        return absl::InvalidArgumentError(absl::StrCat("pattern ", i + 1, " is empty"));
    }
    if (path_.empty()) return patterns;
    RIF_ASSIGN_OR_RETURN(const auto reader, PatternReader::Open(path_, {.kind = PatternKind::kText,
                                                                        .detect_format = false}));
    const size_t given = patterns.size();
    for (NamedPattern next; reader->Next(next);) patterns.emplace_back(next.pattern);
    RIF_RETURN_IF_ERROR(reader->status());
    if (patterns.size() == given) caller().note("warning: " + Quote(path_) + " is empty");
    return patterns;
  }

  LinePrinter::Style Style() const {
    const bool terminal = isatty(STDOUT_FILENO) != 0;
    const auto variable = [](const char* name) {
      const char* value = std::getenv(name);
      return std::string_view(value == nullptr ? "" : value);
    };
    const bool colour =
        colour_ == kAlways || (colour_ == kAuto && terminal && variable("NO_COLOR").empty() &&
                               variable("TERM") != "dumb");
    return {terminal || colour, colour, std::min({after_, before_, around_}) != kUnset};
  }

  static constexpr uint64_t kUnset = UINT64_MAX;
  static constexpr size_t kAuto = 0;
  static constexpr size_t kAlways = 1;

  std::vector<std::string> arguments_;
  std::string path_;
  std::vector<std::string> patterns_;
  client::GrepOptions options_;
  uint64_t after_ = kUnset;
  uint64_t before_ = kUnset;
  uint64_t around_ = kUnset;
  GlobFlag globs_;
  size_t colour_ = kAuto;
};

}  // namespace

std::unique_ptr<QueryVerb> MakeGrepQuery() { return std::make_unique<GrepVerb>(); }

}  // namespace rif

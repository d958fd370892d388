#include "client/cli/flags.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/cli/output/console.h"
#include "client/rows/output.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

constexpr char kUsagePayload[] = "rif/usage";

// CLI11 would take a pattern such as "[a,b]" for a list. No real argument holds a zero byte.
std::string HideBracket(const std::string& argument) {
  return argument.starts_with('[') ? '\0' + argument : argument;
}
std::string ShowBracket(const std::string& argument) {
  return argument.starts_with('\0') ? argument.substr(1) : argument;
}

void AddToParser(const Flag& flag, CLI::App& parser) {
  const auto set_all = [&flag](const CLI::results_t& values) {
    for (const std::string& hidden : values) {
      const std::string value = ShowBracket(hidden);
      if (const std::string wanted = flag.set(value); !wanted.empty()) {
        throw CLI::ValidationError(flag.names.substr(flag.names.find(',') + 1) + " takes " +
                                   wanted + ", not " + Quote(value));
      }
    }
    return true;
  };
  CLI::Option* option = nullptr;
  if (flag.value_name.empty()) {
    option = parser.add_flag_callback(
        flag.names, [&flag] { flag.set(""); }, flag.help);
  } else {
    option = parser.add_option(flag.names, set_all, flag.help);
    option->option_text(flag.names.starts_with('-') ? flag.value_name : " ");
    if (flag.repeated && flag.names.starts_with('-')) {
      option->take_all();
    } else if (flag.repeated) {
      option->expected(1, -1)->allow_extra_args();
    }
  }
  option->required(flag.required);
  for (const std::string& name : flag.excluded) option->excludes(name);
}

}  // namespace

absl::Status UsageError(const std::string& message) {
  absl::Status status = absl::InvalidArgumentError(message);
  status.SetPayload(kUsagePayload, absl::Cord());
  return status;
}

bool IsUsageError(const absl::Status& status) {
  return status.GetPayload(kUsagePayload).has_value();
}

Flag& Flags::Switch(std::string names, bool& value, std::string help) {
  return Add({std::move(names), "", std::move(help), [&value](const std::string&) {
                value = true;
                return "";
              }});
}

Flag& Flags::Text(std::string names, std::string value_name, std::string& value, std::string help) {
  return Add(
      {std::move(names), std::move(value_name), std::move(help), [&value](const std::string& text) {
         value = text;
         return text.empty() ? "a value" : "";
       }});
}

Flag& Flags::Texts(std::string name, std::vector<std::string>& values, std::string help) {
  const auto add = [&values](const std::string& text) {
    values.push_back(text);
    return "";
  };
  return Add({std::move(name), "TEXT", std::move(help), add, /*repeated=*/true});
}

Flag& Flags::Repeated(std::string name, std::string value_name, std::vector<std::string>& values,
                      std::string help) {
  const auto add = [&values](const std::string& text) {
    values.push_back(text);
    return text.empty() ? "a value" : "";
  };
  return Add({std::move(name), std::move(value_name), std::move(help), add, /*repeated=*/true});
}

Flag& Flags::Number(std::string names, uint64_t& value, Range range, std::string help) {
  return Add({std::move(names), "N", std::move(help), [&value, range](const std::string& text) {
                if (absl::SimpleAtoi(text, &value) && value >= range.least && value <= range.most) {
                  return std::string();
                }
                return absl::StrCat(
                    "a whole number from ", range.least,
                    range.most == Range().most ? " up" : absl::StrCat(" to ", range.most));
              }});
}

Flag& Flags::Real(std::string names, std::string value_name, double& value, std::string help) {
  return Add(
      {std::move(names), std::move(value_name), std::move(help), [&value](const std::string& text) {
         const bool good = absl::SimpleAtod(text, &value) && value >= 0 && value <= 1e9;
         return good ? "" : "a number from 0 to 1e9";
       }});
}

Flag& Flags::Choice(std::string names, const std::string& words, size_t& value, std::string help) {
  return Add({std::move(names), words, std::move(help), [&value, words](const std::string& text) {
                const std::vector<std::string> choices = absl::StrSplit(words, '|');
                value = std::ranges::find(choices, text) - choices.begin();
                return value < choices.size() ? "" : "one of " + words;
              }});
}

Flag& Flags::Threads(uint64_t& value) {
  return Number("-t,--threads", value, {0, 1024}, "Threads to use (default: every core)");
}

Flag& Flags::FastaWidth(uint64_t& value) {
  return Number("--width", value, {}, "Letters on a FASTA line (default 60; 0 for one line)");
}

Flag& Flags::Json(bool& value) { return Switch("--json", value, "Print one JSON object a line"); }

std::optional<int> Flags::Parse(const VerbHelp& verb,
                                std::span<const std::string> arguments) const {
  CLI::App parser(absl::StrCat(verb.summary, ".\n", verb.details, "\n"),
                  absl::StrCat("rif ", verb.name));
  parser.footer(absl::StrCat("Example:\n  ", verb.example));
  for (const Flag& flag : flags_) AddToParser(flag, parser);
  std::vector<std::string> reversed(arguments.size());
  std::ranges::transform(arguments, reversed.rbegin(), HideBracket);
  try {
    parser.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    return WriteToStandardOutput(parser.help()).ok() ? kExitSuccess : kExitFailure;
  } catch (const CLI::ParseError& error) {
    const bool extra = error.get_name() == "ExtrasError";
    Note(absl::StrCat(error.what(),
                      extra ? "; put -- before an argument that only looks like a flag" : "",
                      "; see 'rif ", verb.name, " --help'"));
    return kExitUsage;
  }
  return std::nullopt;
}

}  // namespace rif::cli

#include "client/cli/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/cli/output/console.h"
#include "client/rows/output.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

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
        throw CLI::ValidationError(flag.LongName() + " takes " + wanted + ", not " + Quote(value));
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

std::optional<int> ParseCommandLine(const VerbHelp& verb, const Flags& flags,
                                    std::span<const std::string> arguments) {
  CLI::App parser(absl::StrCat(verb.summary, ".\n", verb.details, "\n"),
                  absl::StrCat("rif ", verb.name));
  parser.footer(absl::StrCat("Example:\n  ", verb.example));
  for (const Flag& flag : flags.all()) AddToParser(flag, parser);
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

#include "client/query_verbs/flags.h"

#include <algorithm>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace rif {
namespace {

constexpr char kUsagePayload[] = "rif/usage";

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
  return Add({std::move(names), std::move(value_name), std::move(help),
              [&value](const std::string& text) {
                value = text;
                return text.empty() ? "a value" : "";
              }})
      .ShellOnly();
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
  return Number("--width", value, {}, "Letters on a FASTA line (default 60; 0 for one line)")
      .ShellOnly();
}

Flag& Flags::Json(bool& value) { return Switch("--json", value, "Print one JSON object a line"); }

}  // namespace rif

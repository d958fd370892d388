#include "client/web/parameters.h"

#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

// Rows give a byte that is no UTF-8 as \udcNN, which the parser has made three bytes of.
void RestoreBytes(std::string& text) {
  size_t kept = text.find('\xED');
  if (kept == std::string::npos) return;
  for (size_t at = kept; at < text.size(); ++at) {
    const bool stands_for_byte =
        text[at] == '\xED' && at + 2 < text.size() && (text[at + 1] & 0xFE) == 0xB2;
    text[kept++] =
        stands_for_byte ? static_cast<char>(text[at + 1] << 6 | (text[at + 2] & 0x3F)) : text[at];
    if (stands_for_byte) at += 2;
  }
  text.resize(kept);
}

}  // namespace

std::string ParameterName(const Flag& flag) {
  if (flag.shell_only) return "";
  if (flag.names.starts_with('-')) return flag.LongName().substr(2);
  return flag.names == "REGION" ? "region" : "pattern";
}

absl::StatusOr<std::string> PercentDecoded(std::string_view text, bool is_query) {
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '%') {
      decoded += is_query && text[at] == '+' ? ' ' : text[at];
      continue;
    }
    const std::string_view digits = text.substr(at + 1, 2);
    if (digits.size() < 2 || !std::ranges::all_of(digits, absl::ascii_isxdigit))
      return absl::InvalidArgumentError(Quote(text) +
                                        " has a % without two hexadecimal digits; write it as %25");
    decoded += absl::HexStringToBytes(ToAbsl(digits));
    at += 2;
  }
  return decoded;
}

// Takes the parser's events. Those that it has no method for are refused.
class Parameters::JsonReader : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, JsonReader> {
 public:
  explicit JsonReader(Parameters& parameters) : parameters_(parameters) {}

  bool Default() {
    if (flag_ == nullptr) return Keep(absl::InvalidArgumentError("the body must be a JSON object"));
    return Keep(absl::InvalidArgumentError(
        Quote(ParameterName(*flag_)) + (flag_->repeated ? " takes a string, or a list of strings"
                                                        : " takes one string, number or boolean")));
  }
  bool StartObject() { return !std::exchange(in_object_, true) || Default(); }
  static bool EndObject(rapidjson::SizeType) { return true; }
  bool Key(const char* text, rapidjson::SizeType length, bool) {
    const absl::StatusOr<const Flag*> flag = parameters_.Find({text, length});
    flag_ = flag.value_or(nullptr);
    return Keep(flag.status());
  }
  bool StartArray() {
    return (flag_ != nullptr && flag_->repeated && !std::exchange(in_list_, true)) || Default();
  }
  bool EndArray(rapidjson::SizeType) {
    in_list_ = false;
    return true;
  }
  bool Null() { return IsSingle() || Default(); }
  bool Bool(bool value) {
    return IsSingle() && !flag_->repeated ? Keep(parameters_.Set(*flag_, value ? "true" : "false"))
                                          : Default();
  }
  bool RawNumber(const char* text, rapidjson::SizeType length, bool copy) {
    return IsSingle() && !flag_->repeated ? String(text, length, copy) : Default();
  }
  bool String(const char* text, rapidjson::SizeType length, bool) {
    if (flag_ == nullptr) return Default();
    RestoreBytes(value_.assign(text, length));
    return Keep(parameters_.Set(*flag_, value_));
  }

  const absl::Status& status() const { return status_; }

 private:
  bool IsSingle() const { return flag_ != nullptr && !in_list_; }
  bool Keep(absl::Status status) { return (status_ = std::move(status)).ok(); }

  Parameters& parameters_;
  const Flag* flag_ = nullptr;
  bool in_object_ = false;
  bool in_list_ = false;
  std::string value_;
  absl::Status status_;
};

absl::Status Parameters::ReadQuery(std::string_view query) {
  for (const absl::string_view part : absl::StrSplit(ToAbsl(query), '&', absl::SkipEmpty())) {
    const std::pair<absl::string_view, absl::string_view> sides =
        absl::StrSplit(part, absl::MaxSplits('=', 1));
    RIF_ASSIGN_OR_RETURN(const std::string name, PercentDecoded(ToStd(sides.first), true));
    RIF_ASSIGN_OR_RETURN(const std::string value, PercentDecoded(ToStd(sides.second), true));
    RIF_ASSIGN_OR_RETURN(const Flag* flag, Find(name));
    RIF_RETURN_IF_ERROR(Set(*flag, value));
  }
  return absl::OkStatus();
}

absl::Status Parameters::ReadJson(std::string& json) {
  const auto invalid = [](size_t offset, const char* why) {
    return absl::InvalidArgumentError(
        absl::StrCat("the body is not a JSON object in UTF-8: at byte ", offset, ": ", why));
  };
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  const size_t start = json.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  rapidjson::InsituStringStream stream(json.data() + start);
  JsonReader reader(*this);
  const rapidjson::ParseResult result =
      rapidjson::Reader()
          .Parse<rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag>(stream,
                                                                                      reader);
  RIF_RETURN_IF_ERROR(reader.status());
  if (result.IsError())
    return invalid(start + result.Offset(), rapidjson::GetParseError_En(result.Code()));
  // The parser takes a zero byte for the end.
  return start + stream.Tell() == json.size() ? absl::OkStatus()
                                              : invalid(start + stream.Tell(), "A zero byte.");
}

absl::Status Parameters::CheckTogether() const {
  for (const Flag* flag : given_) {
    for (const Flag* other : given_) {
      if (std::ranges::count(flag->excluded, other->LongName()) > 0)
        return absl::InvalidArgumentError(Quote(ParameterName(*flag)) + " excludes " +
                                          Quote(ParameterName(*other)));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<const Flag*> Parameters::Find(std::string_view name) const {
  std::vector<std::string> names;
  for (const Flag& flag : flags_.all()) {
    if (flag.shell_only) continue;
    if (names.emplace_back(ParameterName(flag)) == name) return &flag;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      Quote(name), " is not a parameter here; there are: ", absl::StrJoin(names, ", ")));
}

absl::Status Parameters::Set(const Flag& flag, const std::string& value) {
  if (++values_ > kMostValuesInARequest)
    return absl::ResourceExhaustedError(
        absl::StrCat("the request has more than ", kMostValuesInARequest, " values"));
  if (!seen_.insert(&flag).second && !flag.repeated)
    return absl::InvalidArgumentError(Quote(ParameterName(flag)) + " is given twice");
  std::string wanted;
  if (flag.value_name.empty()) {
    if (value == "0" || absl::EqualsIgnoreCase(value, "false")) return absl::OkStatus();
    const bool on = value.empty() || value == "1" || absl::EqualsIgnoreCase(value, "true");
    wanted = on ? flag.set("") : "true or false";
  } else {
    wanted = flag.set(value);
  }
  if (!wanted.empty())
    return absl::InvalidArgumentError(Quote(ParameterName(flag)) + " takes " + wanted + ", not " +
                                      Quote(value));
  given_.insert(&flag);
  return absl::OkStatus();
}

}  // namespace rif::web

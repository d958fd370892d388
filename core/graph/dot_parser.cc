// The part of the DOT language that describes a labelled directed graph.
#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/graph/labelled_graph.h"

namespace rif {
namespace {

class DotParser {
 public:
  explicit DotParser(std::string_view text) : text_(text) {}

  absl::StatusOr<LabelledGraph> Parse() {
    AcceptKeyword("strict");
    if (!AcceptKeyword("digraph")) return Fault("expected 'digraph'");
    if (!Accept("{") && !(Identifier().ok() && Accept("{"))) return Fault("expected '{'");
    while (!Accept("}")) {
      if (!Accept(";") && !Accept(",")) RIF_RETURN_IF_ERROR(Statement());
    }
    SkipBlanks();
    if (at_ < text_.size()) return Fault("there is more after the graph's closing '}'");
    if (graph_.vertices == 0) return Fault("the graph has no vertices");
    return std::move(graph_);
  }

 private:
  static bool IsWordByte(char byte) {
    return absl::ascii_isalnum(byte) || byte == '_' || byte == '.' || !absl::ascii_isascii(byte);
  }

  absl::Status Fault(const std::string& problem) const {
    const auto line = 1 + std::ranges::count(text_.substr(0, at_), '\n');
    return absl::InvalidArgumentError(absl::StrCat("DOT line ", line, ": ", problem));
  }

  void SkipBlanks() {
    while (at_ < text_.size()) {
      const std::string_view rest = text_.substr(at_);
      const bool block = rest.starts_with("/*");
      if (absl::ascii_isspace(rest[0])) {
        ++at_;
      } else if (block || rest.starts_with("//") || rest[0] == '#') {
        const size_t end = block ? rest.find("*/", 2) : rest.find('\n');
        at_ += end == std::string_view::npos ? rest.size() : end + (block ? 2 : 1);
      } else {
        return;
      }
    }
  }

  bool Accept(std::string_view mark) {
    SkipBlanks();
    if (!text_.substr(at_).starts_with(mark)) return false;
    at_ += mark.size();
    return true;
  }

  bool AcceptKeyword(std::string_view keyword) {
    SkipBlanks();
    const size_t end = at_ + keyword.size();
    if (!absl::StartsWithIgnoreCase(ToAbsl(text_.substr(at_)), ToAbsl(keyword)) ||
        (end < text_.size() && IsWordByte(text_[end])))
      return false;
    at_ = end;
    return true;
  }

  absl::StatusOr<std::string> Identifier() {
    std::string name;
    if (Accept("\"")) {
      const size_t opening = at_;
      while (at_ < text_.size() && text_[at_] != '"') {
        const std::string_view pair = text_.substr(at_, 2);
        const bool escape = pair == "\\\"" || pair == "\\\\" || pair == "\\\n";
        if (pair != "\\\n") name += pair[escape ? 1 : 0];
        at_ += escape ? 2 : 1;
      }
      if (Accept("\"")) return name;
      at_ = opening;
      return Fault("a quote is never closed");
    }
    if (at_ + 1 < text_.size() && text_[at_] == '-' && IsWordByte(text_[at_ + 1]))
      name += text_[at_++];
    while (at_ < text_.size() && IsWordByte(text_[at_])) name += text_[at_++];
    if (!name.empty()) return name;
    return Fault(at_ == text_.size() ? "the file ends before the graph does"
                                     : "expected a name, not " + Quote(text_.substr(at_, 10)));
  }

  // Reads any attribute lists, of which only the label matters.
  absl::Status Attributes(std::optional<std::string>& label) {
    while (Accept("[")) {
      while (!Accept("]")) {
        RIF_ASSIGN_OR_RETURN(const std::string key, Identifier());
        if (!Accept("=")) return Fault("expected '=' after the attribute " + Quote(key));
        RIF_ASSIGN_OR_RETURN(std::string value, Identifier());
        if (key == "label") label = std::move(value);
        if (!Accept(",")) Accept(";");
      }
    }
    return absl::OkStatus();
  }

  absl::Status Statement() {
    std::optional<std::string> label = default_label_;
    if (AcceptKeyword("edge")) return Attributes(default_label_);
    if (AcceptKeyword("node") || AcceptKeyword("graph")) return Attributes(label);
    if (AcceptKeyword("subgraph") || Accept("{"))
      return Fault("subgraphs are not supported; list their edges one by one");
    std::vector<uint64_t> path;
    do {
      RIF_ASSIGN_OR_RETURN(std::string name, Identifier());
      if (path.empty() && Accept("=")) return Identifier().status();
      const auto [entry, added] = numbers_.emplace(name, graph_.vertices);
      if (added) graph_.names.push_back(std::move(name));
      graph_.vertices = graph_.names.size();
      path.push_back(entry->second);
    } while (Accept("->"));
    if (Accept("--")) return Fault("an edge must be directed: write '->'");
    RIF_RETURN_IF_ERROR(Attributes(label));
    const std::string text = label.value_or("");
    if (path.size() > 1 && text.size() != 1)
      return Fault("an edge needs a label of exactly one byte, not " + Quote(text));
    for (size_t i = 1; i < path.size(); ++i)
      graph_.edges.push_back({static_cast<uint8_t>(text[0]), path[i - 1], path[i]});
    return absl::OkStatus();
  }

  const std::string_view text_;
  size_t at_ = 0;
  LabelledGraph graph_;
  absl::flat_hash_map<std::string, uint64_t> numbers_;
  std::optional<std::string> default_label_;
};

}  // namespace

absl::StatusOr<LabelledGraph> ParseDot(std::string_view text) { return DotParser(text).Parse(); }

}  // namespace rif

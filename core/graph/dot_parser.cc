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
#include "core/input/limits.h"

namespace rif {
namespace {

class DotParser {
 public:
  DotParser(std::string_view text, MemoryCheck check) : text_(text), check_(check) {}

  absl::StatusOr<LabelledGraph> Parse() {
    strict_ = AcceptKeyword("strict");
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

  // A name is in the text, the table of numbers and the graph. The rest is as measured.
  absl::Status CheckMemory() const {
    constexpr uint64_t kVertexBytes = 150;
    constexpr uint64_t kEdgeBytes = 56;
    constexpr uint64_t kStrictEdgeBytes = 52;
    return check_(2 * text_.size() + 2 * long_name_bytes_ + kVertexBytes * graph_.vertices +
                  kEdgeBytes * graph_.edges.size() + kStrictEdgeBytes * edges_.size());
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

  // After the opening quote.
  absl::Status AppendQuoted(std::string& name) {
    const size_t opening = at_;
    while (at_ < text_.size() && text_[at_] != '"') {
      const std::string_view pair = text_.substr(at_, 2);
      const bool escape = pair == "\\\"" || pair == "\\\\" || pair == "\\\n";
      if (pair != "\\\n") name += pair[escape ? 1 : 0];
      at_ += escape ? 2 : 1;
    }
    if (Accept("\"")) return absl::OkStatus();
    at_ = opening;
    return Fault("a quote is never closed");
  }

  // After the opening bracket. Those within come in pairs.
  absl::Status AppendHtml(std::string& name) {
    for (size_t at = at_, depth = 1; at < text_.size(); ++at) {
      depth += (text_[at] == '<') - (text_[at] == '>');
      if (depth > 0) continue;
      name += text_.substr(at_, at - at_);
      at_ = at + 1;
      return absl::OkStatus();
    }
    return Fault("a '<' is never closed");
  }

  absl::StatusOr<std::string> Identifier() {
    std::string name;
    for (bool first = true;; first = false) {
      const bool quoted = Accept("\"");
      if (!quoted && !Accept("<")) {
        if (first) break;
        return Fault("expected a quoted string after '+'");
      }
      RIF_RETURN_IF_ERROR(quoted ? AppendQuoted(name) : AppendHtml(name));
      if (!Accept("+")) return name;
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

  // Vertices joined by commas, of which the first's name has been read. Their ports do not matter.
  absl::StatusOr<std::vector<uint64_t>> Vertices(std::string name) {
    std::vector<uint64_t> vertices;
    while (true) {
      const auto [entry, added] = numbers_.emplace(name, graph_.vertices);
      if (added && name.size() >= sizeof(std::string) / 2)
        long_name_bytes_ += name.size() + sizeof(std::string);
      if (added) graph_.names.push_back(std::move(name));
      graph_.vertices = graph_.names.size();
      vertices.push_back(entry->second);
      RIF_RETURN_IF_ERROR(CheckMemory());
      while (Accept(":")) RIF_RETURN_IF_ERROR(Identifier().status());
      if (!Accept(",") || AtEndOfStatement()) return vertices;
      RIF_ASSIGN_OR_RETURN(name, VertexName());
    }
  }

  bool AtEndOfStatement() {
    const size_t before = at_;
    const bool ended = Accept("}") || Accept(";") || AcceptKeyword("edge") ||
                       AcceptKeyword("node") || AcceptKeyword("graph");
    at_ = before;
    return ended;
  }

  absl::StatusOr<std::string> VertexName() {
    if (AcceptKeyword("subgraph") || Accept("{"))
      return Fault("subgraphs are not supported; list their edges one by one");
    return Identifier();
  }

  // In a strict graph an edge that is given again is the same edge, and may only change its label.
  absl::Status AddEdge(uint64_t from, uint64_t to, const std::optional<std::string>& own_label) {
    if (++edges_given_ > 1'000'000 + kMaxDotEdgesPerByte * text_.size()) {
      return Fault(absl::StrCat("the lists of vertices stand for more than the limit of ",
                                kMaxDotEdgesPerByte, " edges for each byte of the file"));
    }
    const size_t edge = strict_
                            ? edges_.emplace(std::pair(from, to), graph_.edges.size()).first->second
                            : graph_.edges.size();
    if (edge < graph_.edges.size() && !own_label) return absl::OkStatus();
    const std::string label = own_label.value_or(default_label_.value_or(""));
    if (label.size() != 1)
      return Fault("an edge needs a label of exactly one byte, not " + Quote(label));
    graph_.edges.resize(std::max(graph_.edges.size(), edge + 1));
    graph_.edges[edge] = {static_cast<uint8_t>(label[0]), from, to};
    return CheckMemory();
  }

  absl::Status Statement() {
    std::optional<std::string> label;
    if (AcceptKeyword("edge")) return Attributes(default_label_);
    if (AcceptKeyword("node") || AcceptKeyword("graph")) return Attributes(label);
    std::vector<std::vector<uint64_t>> path;
    do {
      RIF_ASSIGN_OR_RETURN(std::string name, VertexName());
      if (path.empty() && Accept("=")) return Identifier().status();
      RIF_ASSIGN_OR_RETURN(path.emplace_back(), Vertices(std::move(name)));
    } while (Accept("->"));
    if (Accept("--")) return Fault("an edge must be directed: write '->'");
    RIF_RETURN_IF_ERROR(Attributes(label));
    for (size_t i = 1; i < path.size(); ++i) {
      for (const uint64_t from : path[i - 1]) {
        for (const uint64_t to : path[i]) RIF_RETURN_IF_ERROR(AddEdge(from, to, label));
      }
    }
    return absl::OkStatus();
  }

  const std::string_view text_;
  const MemoryCheck check_;
  uint64_t long_name_bytes_ = 0;
  size_t at_ = 0;
  bool strict_ = false;
  uint64_t edges_given_ = 0;
  LabelledGraph graph_;
  absl::flat_hash_map<std::pair<uint64_t, uint64_t>, size_t> edges_;  // Of a strict graph.
  absl::flat_hash_map<std::string, uint64_t> numbers_;
  std::optional<std::string> default_label_;
};

}  // namespace

absl::StatusOr<LabelledGraph> ParseDot(std::string_view text, MemoryCheck check) {
  return DotParser(text, check).Parse();
}

}  // namespace rif

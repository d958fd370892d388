// Graph indexes against a brute-force walk.
#include <map>
#include <numeric>
#include <set>

#include "absl/strings/str_cat.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

struct NamedEdge {
  std::string from;
  char label;
  std::string to;
};
using NamedEdges = std::vector<NamedEdge>;

std::string DotText(NamedEdges edges, std::mt19937_64& random) {
  std::ranges::shuffle(edges, random);
  std::string text = "digraph {\n";
  for (const auto& [from, label, to] : edges) {
    absl::StrAppend(&text, from, " -> ", to, " [label=", std::string(1, label), "];\n");
  }
  return text + "}\n";
}

std::vector<std::string> WalkEveryPath(const NamedEdges& edges, const std::string& pattern) {
  std::set<std::string> reached;
  for (const NamedEdge& edge : edges) reached.insert(edge.from);
  for (const char letter : pattern) {
    std::set<std::string> next;
    for (const NamedEdge& edge : edges) {
      if (edge.label == letter && reached.contains(edge.from)) next.insert(edge.to);
    }
    reached = std::move(next);
  }
  return {reached.begin(), reached.end()};
}

// Vertices 1 to `sources` have no entering edge. Edges may be parallel, and vertices may be sinks.
NamedEdges RandomWheelerGraph(std::mt19937_64& random, size_t vertices, size_t sources) {
  NamedEdges edges;
  size_t to = sources + 1;
  for (const char label : {'a', 'b', 'c'}) {
    const size_t end = label == 'c' ? vertices + 1 : to + random() % (vertices + 2 - to);
    std::vector<size_t> targets;
    for (; to < end; ++to) targets.insert(targets.end(), 1 + (random() % 3 == 0), to);
    std::vector<size_t> origins(targets.size());
    for (size_t& from : origins) from = 1 + random() % vertices;
    std::ranges::sort(origins);
    for (size_t i = 0; i < targets.size(); ++i) {
      edges.push_back({std::to_string(origins[i]), label, std::to_string(targets[i])});
    }
  }
  return edges;
}

NamedEdges TrieOf(const Documents& words) {
  NamedEdges edges;
  std::map<std::pair<std::string, char>, std::string> children;
  for (const std::string& word : words) {
    std::string vertex = "root";
    for (const char letter : word) {
      const auto [child, added] =
          children.try_emplace({vertex, letter}, absl::StrCat("v", children.size()));
      if (added) edges.push_back({vertex, letter, child->second});
      vertex = child->second;
    }
  }
  return edges;
}

// The vertices are numbered in the order of the letters before them, read backwards.
NamedEdges CycleOf(const std::string& word) {
  const size_t size = word.size();
  const std::string backwards =
      std::string(word.rbegin(), word.rend()) + std::string(word.rbegin(), word.rend());
  std::vector<size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](size_t vertex) { return backwards.substr(size - vertex, size); });
  std::vector<std::string> names(size);
  for (size_t rank = 0; rank < size; ++rank) names[order[rank]] = std::to_string(rank);
  NamedEdges edges;
  for (size_t i = 0; i < size; ++i) edges.push_back({names[i], word[i], names[(i + 1) % size]});
  return edges;
}

class GraphTest : public testing::Test {
 protected:
  absl::StatusOr<IndexInfo> Build(const std::string& input, int k = 0) const {
    const std::string inputs[] = {scratch_.Write("input", input)};
    return BuildIndex(inputs, scratch_.Path("graph.rif"), {.de_bruijn_k = k});
  }

  // `expected(pattern)` gives the sorted names of the vertices reached.
  template <typename Expected>
  void ExpectAnswers(std::string_view letters, Expected expected) {
    const auto index = Index::Open(scratch_.Path("graph.rif"));
    ASSERT_OK(index);
    ASSERT_OK((*index)->Verify());
    std::vector<std::string> texts = {"z"};
    for (size_t i = 0; i < 60; ++i) texts.push_back(RandomText(random_, 1 + i / 7, letters));
    const std::vector<std::string_view> patterns(texts.begin(), texts.end());
    std::vector<uint64_t> counts(patterns.size());
    ASSERT_OK((*index)->Count(patterns, false, counts));
    std::vector<std::vector<std::string>> found(patterns.size());
    ASSERT_OK((*index)->Locate(patterns, {}, [&](const HitChunk& chunk) {
      const auto names = (*index)->VertexNames(chunk.hits.offsets);
      auto name = names->begin();
      for (const Group& group : chunk.groups) {
        for (uint64_t i = 0; i < group.size; ++i) found[group.pattern].push_back(*name++);
      }
      return absl::OkStatus();
    }));
    for (size_t i = 0; i < patterns.size(); ++i) {
      std::ranges::sort(found[i]);
      ASSERT_EQ(found[i], expected(texts[i])) << texts[i];
      ASSERT_EQ(counts[i], found[i].size()) << texts[i];
    }
  }

  void ExpectLikeWalk(const NamedEdges& edges) {
    const std::string dot = DotText(edges, random_);
    SCOPED_TRACE(dot.substr(0, 2000));
    ASSERT_OK(Build(dot));
    ExpectAnswers("abc", [&](const std::string& pattern) { return WalkEveryPath(edges, pattern); });
  }

  const Scratch scratch_;
  std::mt19937_64 random_{3};
};

TEST_F(GraphTest, MultigraphsWithSourcesAndSinks) {
  for (size_t round = 0; round < 60; ++round)
    ExpectLikeWalk(RandomWheelerGraph(random_, 5 + round, round % 4));
}

TEST_F(GraphTest, TriesWhoseOrderMustBeComputed) {
  for (size_t round = 0; round < 30; ++round) {
    Documents words =
        RelatedDocuments(random_, 1 + round % 9, 5 + 2 * round, round % 2 == 0 ? "ab" : "abc");
    words.push_back("ab");
    ExpectLikeWalk(TrieOf(words));
  }
}

TEST_F(GraphTest, Cycles) {
  for (size_t length = 0; length < 30; ++length)
    ExpectLikeWalk(CycleOf(RandomText(random_, length, "ab") + "c"));
}

TEST_F(GraphTest, NamedCyclesWhoseOrderMustBeComputed) {
  for (size_t length = 0; length < 30; ++length) {
    NamedEdges edges = CycleOf(RandomText(random_, length, "ab") + "c");
    for (NamedEdge& edge : edges) edge = {"x" + edge.from + "y", edge.label, "x" + edge.to + "y"};
    ExpectLikeWalk(edges);
  }
}

TEST_F(GraphTest, DeBruijnGraphs) {
  for (size_t round = 0; round < 30; ++round) {
    const size_t k = 1 + round % 6;
    Documents sequences = RelatedDocuments(random_, 4, 40, round % 2 == 0 ? "AC" : "ACGT");
    sequences.push_back(RandomText(random_, k, "ACGT"));
    std::string fasta;
    std::set<std::string> kmers;
    NamedEdges edges;
    for (const std::string& text : sequences) {
      fasta += ">s\n" + text + "\n";
      for (size_t at = 0; at + k <= text.size(); ++at) {
        kmers.insert(text.substr(at, k));
        if (at > 0) edges.push_back({text.substr(at - 1, k), text[at + k - 1], text.substr(at, k)});
      }
    }
    const auto info = Build(fasta, static_cast<int>(k));
    ASSERT_OK(info);
    EXPECT_EQ(info->vertices, kmers.size());
    // A k-mer that no edge enters is led up to by a path that spells it.
    std::set<std::string> sources = kmers;
    for (const NamedEdge& edge : edges) sources.erase(edge.to);
    for (const std::string& kmer : sources) {
      for (size_t i = 0; i < k; ++i)
        edges.push_back({kmer.substr(0, i), kmer[i], kmer.substr(0, i + 1)});
    }
    ExpectAnswers("ACGT", [&](const std::string& pattern) {
      std::vector<std::string> reached = WalkEveryPath(edges, pattern);
      std::erase_if(reached, [&](const std::string& name) { return name.size() < k; });
      return reached;
    });
  }
}

TEST_F(GraphTest, SizeFollowsRunsAndPathsRatherThanVertices) {
  const std::string unit = RandomText(random_, 200, "ab");
  const auto size_with = [&](size_t repeats) {
    std::string path;
    for (size_t i = 0; i < repeats; ++i) path += unit;
    const auto info = Build(DotText(TrieOf({"a" + path, "b" + path, "c" + path}), random_));
    EXPECT_OK(info);
    EXPECT_GT(info->vertices, 600 * repeats);
    return info->file_bytes;
  };
  EXPECT_LT(size_with(200), 2 * size_with(4));
}

TEST_F(GraphTest, DotAsPeopleWriteIt) {
  ASSERT_OK(
      Build("/* a */ DiGraph \"my graph\" {\r\n rankdir=LR; node [shape=box] // b\r\n"
            " \"lone one\"; \"s t\"->u->v[color=red, label = \"a\"]\n# c\n u -> w [label=b] }"));
  const NamedEdges edges = {{"s t", 'a', "u"}, {"u", 'a', "v"}, {"u", 'b', "w"}};
  ExpectAnswers("ab", [&](const std::string& pattern) { return WalkEveryPath(edges, pattern); });
}

TEST_F(GraphTest, RefusalsNameTheCause) {
  const auto refused = [&](const std::string& body, const std::string& words) {
    return Fails(Build("digraph {\n" + body + "}"), absl::StatusCode::kInvalidArgument, words);
  };
  const std::string crossing = "1 -> 4 [label=a]; 2 -> 3 [label=a]";
  EXPECT_TRUE(refused(crossing, "'1' -> '4'"));
  EXPECT_TRUE(refused(crossing, "'2' -> '3'"));
  EXPECT_TRUE(refused("1 -> 2 [label=b]; 1 -> 3 [label=a]", "'1' -> '3'"));
  EXPECT_TRUE(refused("x -> y [label=a]; x -> z [label=a]", "deterministic"));
  EXPECT_TRUE(refused("1 -> 2", "line 2"));
  EXPECT_TRUE(refused("1 -> 2 [label=\"a]", "never closed"));

  ASSERT_OK(Build("digraph { 1 -> 2 [label=a] }"));
  const auto ignore = [](const TextChunk&) { return absl::OkStatus(); };
  EXPECT_TRUE(Fails((*Index::Open(scratch_.Path("graph.rif")))->Decompress(ignore),
                    absl::StatusCode::kFailedPrecondition, "only count and locate"));
}

}  // namespace
}  // namespace rif::test

// The client library against a real rifd.
#include "client/lib/client.h"

#include <gtest/gtest.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <random>
#include <tuple>

#include "core/base/nucleotides.h"
#include "core/build.h"
#include "tests/support/test_support.h"

namespace rif::client {
namespace {

using absl::StatusCode;
using test::Fails;

class DaemonProcess {
 public:
  DaemonProcess(const std::string& address, const std::string& index) : id_(fork()) {
    if (id_ != 0) return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    execl(RIF_DAEMON_PATH, "rifd", "--listen", address.c_str(), "--metrics-listen", "127.0.0.1:0",
          index.c_str(), nullptr);
    _exit(1);
  }
  ~DaemonProcess() {
    if (id_ > 0 && kill(id_, SIGKILL) == 0) waitpid(id_, nullptr, 0);
  }

 private:
  pid_t id_;
};

class ClientTest : public testing::Test {
 protected:
  using Place = std::tuple<std::string, uint64_t>;

  void SetUp() override {
    std::mt19937 random(1);
    const auto letters = [&](size_t length) {
      std::string text(length, 0);
      for (char& letter : text) letter = "ACGT"[random() % 4];
      return text;
    };
    std::string fasta;
    for (size_t i = 0; i < 5; ++i) {
      fasta += ">" + std::to_string(i) + "x text " + std::to_string(i) + "\n" +
               texts_.emplace_back(letters(100 * i)) + "\n";
    }
    for (size_t i = 0; i < 50; ++i) patterns_.push_back(letters(1 + i % 9));
    const std::string inputs[] = {scratch_.Write("in.fa", fasta)};
    ASSERT_OK(BuildIndex(inputs, scratch_.Path("small.rif")));
    StartDaemon();
    // The first call of each test is retried until the daemon is ready.
    const auto client =
        Client::Connect(address_, {.batch_items = 7}, ConnectOptions{.retries = 20});
    ASSERT_OK(client);
    client_ = *client;
  }

  void StartDaemon() {
    daemon_ = std::make_unique<DaemonProcess>(address_, scratch_.Path("small.rif"));
  }

  std::vector<Place> Find(const std::string& pattern) const {
    std::vector<Place> places;
    for (size_t i = 0; i < texts_.size(); ++i) {
      for (size_t at = 0; (at = texts_[i].find(pattern, at)) != std::string::npos; ++at) {
        places.emplace_back(std::to_string(i) + "x", at);
      }
    }
    return places;
  }
  size_t LongestMatch(const std::string& query, size_t start) const {
    size_t length = query.size() - start;
    while (length > 0 && Find(query.substr(start, length)).empty()) --length;
    return length;
  }
  std::string TextAt(const Hit& hit, size_t length) const {
    return texts_[std::stoi(hit.document)].substr(hit.offset, length);
  }

  test::Scratch scratch_;
  const std::string address_ = "unix:" + scratch_.Path("socket");
  std::vector<std::string> texts_;
  std::vector<std::string> patterns_;
  std::unique_ptr<DaemonProcess> daemon_;
  Client client_{nullptr};
};

TEST_F(ClientTest, InexactSearch) {
  const std::string text = texts_[3].substr(40, 30);
  const std::string patterns[] = {text.substr(0, 12) + "N" + text.substr(13) +
                                  std::string(1, texts_[3][70] == 'A' ? 'C' : 'A')};
  const Tolerance tolerance = {.edits = 1, .iupac = true};
  EXPECT_EQ(client_.CountMatches(patterns, {.tolerance = tolerance})->items[0], 1);
  EXPECT_EQ(
      client_
          .CountMatches(patterns,
                        {.tolerance = Tolerance{.mismatches = 1, .iupac = true, .exact_end = 1}})
          ->items[0],
      0);
  EXPECT_EQ(client_.CountByDocument(patterns, {.tolerance = tolerance})->items[0].at(0).document,
            "3x");
  const AlignedHit hit = client_.LocateAligned(patterns, {.tolerance = tolerance, .cigars = true})
                             ->items[0]
                             .hits.at(0);
  EXPECT_EQ(std::tie(hit.document, hit.offset, hit.length, hit.distance, hit.cigar),
            std::make_tuple("3x", 40, 31, 1, "31M"));
  const Allele allele =
      client_.FindAlleles(patterns, {.tolerance = tolerance})->items[0].alleles.at(0);
  EXPECT_EQ(std::tie(allele.text, allele.distance, allele.occurrences),
            std::make_tuple(texts_[3].substr(40, 31), 1, 1));
}

TEST_F(ClientTest, AmpliconsAndCover) {
  const std::string product = texts_[3].substr(40, 100);
  std::string reverse = product.substr(80);
  ReverseComplement(reverse, 'T');
  const PrimerPair pairs[] = {{reverse, reverse}, {product.substr(0, 20), reverse}};
  const auto amplified = client_.FindAmplicons(pairs, {.texts = true});
  ASSERT_OK(amplified);
  EXPECT_EQ(amplified->items[0].total, 0);
  const Amplicon& found = amplified->items[1].products.at(0);
  EXPECT_EQ(std::tie(found.document, found.start, found.end, found.reverse, found.text),
            std::make_tuple("3x", 40, 140, false, product));
  EXPECT_EQ(client_.FindAmplicons(pairs, {.max_length = 99})->items[1].total, 0);

  const std::string queries[] = {
      "N", product + "N" + texts_[2].substr(0, 40) + "N" + product.substr(0, 35)};
  const auto covers = client_.Cover(queries, {.stretches = true});
  ASSERT_OK(covers);
  ASSERT_EQ(covers->items[1].size(), 2);
  const DocumentCover& cover = covers->items[1][1];
  EXPECT_EQ(std::tie(cover.document, cover.covered), std::make_tuple("3x", 135));
  EXPECT_EQ(cover.stretches, decltype(cover.stretches)({{0, 100}, {142, 177}}));
  EXPECT_EQ(client_.Cover(queries, {.best = true})->items[1].size(), 1);
}

TEST_F(ClientTest, Grep) {
  const std::string patterns[] = {texts_[3].substr(40, 20), texts_[4].substr(0, 20)};
  const auto lines = client_.Grep(patterns, {.limit = 1, .max_line_bytes = 30});
  ASSERT_OK(lines);
  ASSERT_EQ(lines->items.size(), 1);
  const Line& line = lines->items[0];
  EXPECT_EQ(std::tie(line.document, line.number, line.text, line.cut_before, line.cut_after,
                     lines->truncated),
            std::make_tuple("3x", 1, texts_[3].substr(35, 30), 35, 235, true));
  EXPECT_EQ(client_.Grep(patterns, {.document_globs = {"4*"}, .collapse = true})->items.at(0).text,
            texts_[4]);
}

TEST_F(ClientTest, SomeDocumentsAndTheirHeaders) {
  const auto counts = client_.CountMatches(patterns_, {.document_globs = {"[12]*", "4x"}});
  ASSERT_OK(counts);
  for (size_t i = 0; i < patterns_.size(); ++i) {
    const auto chosen = [](const Place& place) { return std::get<0>(place) != "3x"; };
    EXPECT_EQ(counts->items[i], std::ranges::count_if(Find(patterns_[i]), chosen));
  }
  const auto described = client_.DescribeDocuments();
  ASSERT_OK(described);
  ASSERT_EQ(described->items.size(), texts_.size());
  EXPECT_EQ(described->items[3].description, "text 3");
  EXPECT_EQ(described->items[3].source, scratch_.Path("in.fa"));
  std::string text;
  ASSERT_OK(client_.DecompressOriginal([&](const Client::Piece& piece) {
    if (piece.name == "2x text 2") text += piece.text;
    return absl::OkStatus();
  }));
  EXPECT_EQ(text, texts_[2]);
}

TEST_F(ClientTest, SearchesEqualBruteForce) {
  const auto counts = client_.Count(patterns_);
  const auto located = client_.Locate(patterns_, {.sort = true, .context = 1});
  const auto limited = client_.Locate(patterns_, {.limit = 2});
  const auto tallies = client_.CountByDocument(patterns_);
  const auto prefixed = client_.SearchPrefix(patterns_);
  const auto prefix_counts = client_.SearchPrefix(patterns_, {.count_only = true});
  ASSERT_TRUE(counts.ok() && located.ok() && limited.ok() && tallies.ok() && prefixed.ok() &&
              prefix_counts.ok());
  for (size_t i = 0; i < patterns_.size(); ++i) {
    const std::vector<Place> expected = Find(patterns_[i]);
    EXPECT_EQ(counts->items[i], expected.size());
    std::vector<Place> places;
    for (const Hit& hit : located->items[i].hits) {
      places.emplace_back(hit.document, hit.offset);
      EXPECT_EQ(hit.context.substr(hit.offset == 0 ? 0 : 1, patterns_[i].size()), patterns_[i]);
    }
    EXPECT_EQ(places, expected);
    EXPECT_EQ(limited->items[i].total, expected.size());
    EXPECT_EQ(limited->items[i].hits.size(), std::min<size_t>(expected.size(), 2));

    std::vector<std::string> documents, tallied, starting;
    for (const auto& [document, offset] : expected) {
      documents.push_back(document);
      if (offset == 0) starting.push_back(document);
    }
    for (const DocumentCount& tally : tallies->items[i]) {
      tallied.insert(tallied.end(), tally.occurrences, tally.document);
    }
    EXPECT_EQ(tallied, documents);
    EXPECT_TRUE(std::ranges::is_permutation(prefixed->items[i].documents, starting));
    EXPECT_EQ(prefix_counts->items[i].total, starting.size());
  }
}

TEST_F(ClientTest, MatchesEqualBruteForce) {
  const auto statistics = client_.MatchingStatistics(patterns_, {.positions = true});
  const auto mems = client_.FindMems(patterns_, {.max_positions = 2});
  const auto novel = client_.FindNovel(patterns_);
  ASSERT_TRUE(statistics.ok() && mems.ok() && novel.ok());
  for (size_t i = 0; i < patterns_.size(); ++i) {
    const std::string& query = patterns_[i];
    size_t mems_seen = 0;
    for (size_t start = 0, last_end = 0; start < query.size(); ++start) {
      const std::string match = query.substr(start, LongestMatch(query, start));
      EXPECT_EQ(statistics->items[i].lengths.at(start), match.size());
      EXPECT_EQ(TextAt(statistics->items[i].positions.at(start), match.size()), match);
      if (start + match.size() == last_end) continue;
      if (start > 0) {
        const Substring& absent = novel->items[i].at(mems_seen - 1);
        EXPECT_EQ(std::pair(absent.start, absent.end), std::pair(start - 1, last_end + 1));
      }
      last_end = start + match.size();
      const Substring& mem = mems->items[i].at(mems_seen++);
      EXPECT_EQ(std::tuple(mem.start, mem.end, mem.count),
                std::tuple(start, last_end, Find(match).size()));
      EXPECT_EQ(mem.positions.size(), std::min<uint64_t>(mem.count, 2));
      for (const Hit& hit : mem.positions) EXPECT_EQ(TextAt(hit, match.size()), match);
    }
    EXPECT_EQ(mems->items[i].size(), mems_seen);
    EXPECT_EQ(novel->items[i].size(), mems_seen - 1);
  }
}

TEST_F(ClientTest, ListsAndRestoresTheDocuments) {
  const auto indexes = client_.ListIndexes();
  const auto documents = client_.ListDocuments();
  ASSERT_TRUE(indexes.ok() && documents.ok());
  EXPECT_EQ(documents->provenance.identities, std::set{indexes->at(0).identity()});
  std::vector<v1::Region> regions;
  for (const Document& document : documents->items) {
    regions.emplace_back().set_name(document.name);
    regions.back().set_end(document.length + document.number % 2);
  }
  const auto extracted = client_.Extract(regions);
  ASSERT_OK(extracted);
  for (size_t i = 0; i < texts_.size(); ++i) {
    EXPECT_EQ(extracted->items.at(i).text, texts_[i]);
    EXPECT_EQ(extracted->items.at(i).clipped, i % 2 == 1);
  }
  std::vector<std::string> restored;
  EXPECT_OK(client_.Decompress([&](const Client::Piece& piece) {
    if (piece.is_first) restored.emplace_back();
    restored.back() += piece.text;
    return absl::OkStatus();
  }));
  EXPECT_EQ(restored, texts_);
}

TEST_F(ClientTest, ErrorsKeepTheirCodes) {
  patterns_[30].clear();
  EXPECT_TRUE(Fails(client_.Count(patterns_), StatusCode::kInvalidArgument, "first 28 items"));
  EXPECT_TRUE(Fails(Client::Connect(address_, {.index = "other"})->ListDocuments(),
                    StatusCode::kNotFound, "other"));
  EXPECT_TRUE(Fails(Client::Connect(address_, {.timeout = absl::ZeroDuration()})->ListIndexes(),
                    StatusCode::kDeadlineExceeded, ""));
  EXPECT_TRUE(
      Fails(client_.Decompress([](const Client::Piece&) { return absl::AbortedError("no"); }),
            StatusCode::kAborted, "no"));
  EXPECT_TRUE(Fails(Client::Connect("no-port"), StatusCode::kInvalidArgument, "no-port"));
  EXPECT_TRUE(Fails(Client::Connect(address_, {}, {.tls_ca_file = scratch_.Path("in.fa")}),
                    StatusCode::kInvalidArgument, "PEM"));
}

TEST_F(ClientTest, OutlivesARestartAndStopsRetryingWhenTold) {
  ASSERT_OK(client_.Count(patterns_));
  daemon_.reset();
  EXPECT_TRUE(Fails(client_.Send(v1::ListIndexesRequest(), [](auto&) { return absl::OkStatus(); },
                                 {.checkpoint = [] { return absl::CancelledError("enough"); }}),
                    StatusCode::kCancelled, "enough"));
  StartDaemon();
  EXPECT_OK(client_.Count(patterns_));
}

}  // namespace
}  // namespace rif::client

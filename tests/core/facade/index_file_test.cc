// What building and opening promise about files, and what queries refuse.
#include <sys/resource.h>

#include <bit>
#include <csignal>
#include <cstring>

#include "core/format/container.h"
#include "core/move/move_table.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

using absl::StatusCode;

class IndexFileTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_OK(BuildIndex(inputs_, path_)); }

  // A copy of the index with one more section.
  std::string WithExtraSection(bool required) const {
    const auto original = Container::Open(path_);
    auto writer = ContainerWriter::Create(scratch_.Path("extended.rif"));
    for (const SectionEntry& entry : original->table())
      writer->Add(entry.Name(), *original->Array(entry.Name()));
    writer->Add("novelty", PackedVector(3, 8).view(), required);
    EXPECT_OK(writer->Commit());
    return scratch_.Path("extended.rif");
  }

  absl::Status CountOne(const Index& index, std::string_view pattern, bool both_strands = false) {
    return index.Count({&pattern, 1}, both_strands, {&count_, 1});
  }

  size_t FilesInFolder() const {
    return std::distance(std::filesystem::directory_iterator(scratch_.root()), {});
  }

  const Scratch scratch_;
  std::mt19937_64 random_{9};
  const Documents documents_ = RelatedDocuments(random_, 5, 200, "ACGT");
  const std::vector<std::string> inputs_ = {
      WriteDocuments(scratch_, documents_, InputFormat::kFasta)};
  const std::string path_ = scratch_.Path("small.rif");
  uint64_t count_ = 0;
};

TEST_F(IndexFileTest, EveryTruncationAndFlippedByteIsRefused) {
  const std::string whole = ReadFile(path_);
  const std::string damaged = scratch_.Write("damaged.rif", whole);
  std::fstream file(damaged, std::ios::in | std::ios::out | std::ios::binary);
  for (size_t at = 0; at < whole.size(); ++at) {
    file.seekp(at).put(static_cast<char>(whole[at] ^ (1 << at % 8))).flush();
    ASSERT_FALSE(Index::Open(damaged).ok()) << at;
    file.seekp(at).put(whole[at]).flush();
  }
  ASSERT_OK(Index::Open(damaged));
  for (size_t size = whole.size(); size-- > 0;) {
    std::filesystem::resize_file(damaged, size);
    ASSERT_TRUE(
        Fails(Index::Open(damaged), StatusCode::kDataLoss, size == 0 ? "empty" : "truncated"))
        << size;
  }
}

TEST_F(IndexFileTest, ErrorsNameTheSectionOrVersion) {
  std::string bytes = ReadFile(path_);
  bytes[sizeof(FileHeader)] ^= 1;
  EXPECT_TRUE(
      Fails(Index::Open(scratch_.Write("flipped", bytes)), StatusCode::kDataLoss, "phi.shape"));
  bytes[offsetof(FileHeader, version)] = 7;
  EXPECT_TRUE(
      Fails(Index::Open(scratch_.Write("newer", bytes)), StatusCode::kUnimplemented, "version 7"));
  EXPECT_TRUE(Fails(Index::Open(inputs_[0]), StatusCode::kDataLoss, "not a rif index"));
  EXPECT_TRUE(Fails(Index::Open(WithExtraSection(true)), StatusCode::kUnimplemented, "novelty"));
  ExpectAnswersLikeOracle(WithExtraSection(false), documents_, random_);
}

// The checksums are right, as after a fault in a writer.
TEST_F(IndexFileTest, SamplesThatDisagreeAreFound) {
  ASSERT_OK(BuildIndex(inputs_, path_, {.sample_distance = 8}));
  const auto with_entry = [&](const std::string& section, uint64_t entry, auto change) {
    const auto original = Container::Open(path_);
    auto writer = ContainerWriter::Create(scratch_.Path("changed.rif"));
    for (const SectionEntry& stored : original->table()) {
      const PackedArray array = *original->Array(stored.Name());
      PackedVector copy(array.size(), array.width());
      for (uint64_t i = 0; i < array.size(); ++i)
        copy.Set(i, stored.Name() == section && i == entry ? change(array[i]) : array[i]);
      writer->Add(stored.Name(), copy.view());
    }
    EXPECT_OK(writer->Commit());
    const auto index = Index::Open(scratch_.Path("changed.rif"));
    return index.ok() ? (*index)->Verify() : index.status();
  };
  const auto to = [](uint64_t value) { return [value](uint64_t) { return value; }; };
  EXPECT_OK(with_entry("samples.distance", 0, to(8)));
  EXPECT_TRUE(
      Fails(with_entry("samples.distance", 0, to(0)), StatusCode::kDataLoss, "out of range"));
  EXPECT_TRUE(
      Fails(with_entry("samples.distance", 0, to(2)), StatusCode::kDataLoss, "further than that"));
  EXPECT_TRUE(
      Fails(with_entry("samples.first.marks", 1, to(0)), StatusCode::kDataLoss, "miscounted"));
  EXPECT_TRUE(
      Fails(with_entry("samples.last.marks", 0, to(1)), StatusCode::kDataLoss, "miscounted"));
  EXPECT_TRUE(
      Fails(with_entry("samples.first.marks", 1, [](uint64_t bits) { return std::rotl(bits, 1); }),
            StatusCode::kDataLoss, "samples."));
}

// Opened without its checksums, such a file may give wrong answers, but every query must end.
TEST_F(IndexFileTest, DamagedStridesAreFoundAndCauseNoCrash) {
  ASSERT_OK(BuildIndex(inputs_, path_, {.strides = Strides::kAlways}));
  const std::string whole = ReadFile(path_);
  const auto container = Container::Open(path_);
  const MoveShape shape = MoveTable::Open(*container, "strides", 33)->shape();
  std::vector<std::string_view> patterns;
  for (const std::string& document : documents_) {
    if (!document.empty()) patterns.push_back(document);
  }
  const auto ignore = [](const auto&) { return absl::OkStatus(); };
  for (const SectionEntry& entry : container->table()) {
    if (!entry.Name().starts_with("strides")) continue;
    for (int trial = 0; trial < 200; ++trial) {
      std::string bytes = whole;
      for (int i = 0; i < 1 + trial * trial / 100; ++i)
        bytes[entry.offset + random_() % (entry.count * entry.width / 8 + 1)] = random_();
      const auto index = Index::Open(scratch_.Write("damaged.rif", bytes), {.verify = false});
      if (!index.ok()) continue;
      std::vector<uint64_t> counts(patterns.size());
      (*index)->Count(patterns, false, counts).IgnoreError();
      (*index)->Locate(patterns, {}, ignore).IgnoreError();
      (*index)->FindMems(patterns, {.min_length = 20}, ignore).IgnoreError();
      (*index)->Decompress(ignore).IgnoreError();
    }
    if (entry.Name() != "strides.rows") continue;
    std::string bytes = whole;
    const uint64_t key_bit = shape.shift_bits + 31;
    bytes[entry.offset + (MoveShape::kPaddingRows + 9) * shape.row_bytes + key_bit / 8] ^=
        static_cast<char>(1 << key_bit % 8);
    const auto index = Index::Open(scratch_.Write("damaged.rif", bytes), {.verify = false});
    EXPECT_TRUE(Fails((*index)->Verify(), StatusCode::kDataLoss, "strides.rows"));
  }
}

TEST_F(IndexFileTest, AFileChangedInPlaceFailsCleanly) {
  const auto replaced = Index::Open(path_);
  ASSERT_OK(BuildIndex(inputs_, path_));
  EXPECT_OK(CountOne(**replaced, "A"));

  const auto truncated = Index::Open(path_);
  std::filesystem::resize_file(path_, 0);
  EXPECT_TRUE(Fails(CountOne(**truncated, "ACG"), StatusCode::kUnavailable, "changed"));
  const auto never = [](const TextChunk&) { return absl::InternalError("text got out"); };
  EXPECT_TRUE(Fails((*truncated)->Decompress(never), StatusCode::kUnavailable, "changed"));
}

TEST_F(IndexFileTest, AFailedBuildLeavesOnlyTheOldIndex) {
  const std::string before = ReadFile(path_);
  const size_t files = FilesInFolder();
  EXPECT_TRUE(Fails(BuildIndex(inputs_, path_, {.work = {.max_memory = 1000}}),
                    StatusCode::kResourceExhausted, "--shard"));
  EXPECT_TRUE(Fails(BuildIndex(inputs_, path_, {.shard = {7, 8}}), StatusCode::kInvalidArgument,
                    "would be empty"));

  rlimit unlimited = {};
  getrlimit(RLIMIT_FSIZE, &unlimited);
  const rlimit small = {before.size() / 2, unlimited.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto cut_short = BuildIndex(inputs_, path_);
  setrlimit(RLIMIT_FSIZE, &unlimited);
  EXPECT_TRUE(Fails(cut_short, StatusCode::kOutOfRange, "cannot write"));
  EXPECT_TRUE(ReadFile(path_) == before);
  EXPECT_EQ(FilesInFolder(), files);

  const BuildOptions marked = {.bookmarks_path = scratch_.Write("marks.bed", "nobody\t0\t1\n")};
  EXPECT_TRUE(Fails(BuildIndex(inputs_, path_, marked), StatusCode::kInvalidArgument,
                    "line 1: no document is named 'nobody'"));
}

TEST_F(IndexFileTest, SizeFollowsTheRunsNotTheText) {
  const auto info = BuildIndex(
      std::vector{WriteDocuments(scratch_, {FibonacciWord(2'178'309)}, InputFormat::kFasta)},
      path_);
  ASSERT_OK(info);
  EXPECT_LT(info->runs, 100U);
  EXPECT_LT(info->file_bytes, 12'000U);
}

TEST_F(IndexFileTest, ShardsShareOutTheDocuments) {
  const auto first = BuildIndex(inputs_, path_, {.shard = {0, 2}});
  ExpectAnswersLikeOracle(path_, {documents_[0], documents_[2], documents_[4]}, random_);
  const auto second = BuildIndex(inputs_, path_, {.shard = {1, 2}});
  ExpectAnswersLikeOracle(path_, {documents_[1], documents_[3]}, random_);
  EXPECT_EQ(first->collection, second->collection);
  const auto foreign = BuildIndex(std::vector{scratch_.Write("other.fa", ">a\nA\n>b\nC\n")}, path_,
                                  {.shard = {1, 2}});
  EXPECT_NE(first->collection, foreign->collection);
}

TEST_F(IndexFileTest, QueriesNameWhatTheyRefuse) {
  const auto ignore = [](const auto&) { return absl::OkStatus(); };
  const auto whole = Index::Open(path_);
  EXPECT_TRUE(Fails(CountOne(**whole, ""), StatusCode::kInvalidArgument, "pattern 0 is empty"));
  EXPECT_TRUE(Fails((*whole)->Extract(std::vector{Region{0, 0, 201}}, ignore),
                    StatusCode::kOutOfRange, "200"));
  EXPECT_EQ((*whole)->NearestDocumentName("D00003"), "d000003");

  ASSERT_OK(BuildIndex(std::vector{scratch_.Write("protein.fa", ">p\nMEEP\n")}, path_,
                       {.features = {false, false, false}}));
  const auto bare = Index::Open(path_);
  const std::vector<std::string_view> patterns = {"EE"};
  EXPECT_TRUE(Fails(CountOne(**bare, "EE", true), StatusCode::kFailedPrecondition, "nucleotides"));
  EXPECT_TRUE(
      Fails((*bare)->Locate(patterns, {}, ignore), StatusCode::kFailedPrecondition, "'locate'"));
  EXPECT_TRUE(Fails((*bare)->Decompress(ignore), StatusCode::kFailedPrecondition, "'extract'"));
  EXPECT_TRUE(Fails((*bare)->FindNovel(patterns, false, ignore), StatusCode::kFailedPrecondition,
                    "'matching'"));
}

TEST_F(IndexFileTest, ACheckpointEndsALongQuery) {
  const std::string text = FibonacciWord(100'000);
  ASSERT_OK(BuildIndex(std::vector{WriteDocuments(scratch_, {text}, InputFormat::kFasta)}, path_));
  const std::string_view pattern = text;
  const Execution cancelled = {.checkpoint = [] { return absl::CancelledError("enough"); }};
  EXPECT_TRUE(Fails((*Index::Open(path_))->Count({&pattern, 1}, false, {&count_, 1}, cancelled),
                    StatusCode::kCancelled, "enough"));
}

}  // namespace
}  // namespace rif::test

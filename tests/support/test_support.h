// Scratch files and status assertions for every C++ test.
#ifndef RIF_TESTS_SUPPORT_TEST_SUPPORT_H_
#define RIF_TESTS_SUPPORT_TEST_SUPPORT_H_

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace rif::test {

inline const absl::Status& StatusOf(const absl::Status& status) { return status; }
template <typename T>
const absl::Status& StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

#define ASSERT_OK(result) ASSERT_EQ(::rif::test::StatusOf(result), absl::OkStatus())
#define EXPECT_OK(result) EXPECT_EQ(::rif::test::StatusOf(result), absl::OkStatus())

// For EXPECT_TRUE: `result` is an error with this code whose message contains `words`.
template <typename Result>
testing::AssertionResult Fails(const Result& result, absl::StatusCode code,
                               const std::string& words) {
  const absl::Status& status = StatusOf(result);
  if (status.code() == code && status.ToString().find(words) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "the status is " << status;
}

inline std::string ReadFile(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

// A new folder, removed with its content.
class Scratch {
 public:
  Scratch() : root_(testing::TempDir() + "rif-XXXXXX") {
    EXPECT_NE(mkdtemp(root_.data()), nullptr);
  }
  Scratch(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(root_); }

  const std::string& root() const { return root_; }
  std::string Path(const std::string& name) const { return root_ + "/" + name; }

  // Writes a file, making its folders, and returns its path.
  std::string Write(const std::string& name, std::string_view content) const {
    std::string path = Path(name);
    std::filesystem::create_directories(std::filesystem::path(path).parent_path());
    std::ofstream(path, std::ios::binary) << content;
    return path;
  }

 private:
  std::string root_;
};

}  // namespace rif::test

#endif  // RIF_TESTS_SUPPORT_TEST_SUPPORT_H_

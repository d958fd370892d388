// Writes files below one folder, and nowhere else.
#ifndef RIF_CLIENT_CLI_OUTPUT_FOLDER_WRITER_H_
#define RIF_CLIENT_CLI_OUTPUT_FOLDER_WRITER_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "core/base/descriptor.h"

namespace rif::cli {

// Makes folders as needed. Follows no symbolic link below the root, and replaces no file.
class FolderWriter {
 public:
  explicit FolderWriter(std::string root) : root_(std::move(root)) {}
  // Removes the current file unless Finish was called, since it may be incomplete.
  ~FolderWriter();

  // Refuses a name that leads outside the folder or is taken. Changes nothing.
  absl::Status CheckName(std::string_view name) const;

  // Ends the previous file.
  absl::Status BeginFile(std::string_view name);
  absl::Status Append(std::string_view bytes);
  void Finish() { file_ = Descriptor(); }

 private:
  std::string root_;
  Descriptor folder_;  // That of the current file.
  Descriptor file_;
  std::string base_name_;
  std::string quoted_path_;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_OUTPUT_FOLDER_WRITER_H_

#include "server/daemon/monitoring/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace rif::server {
namespace {

// Never destroyed: gRPC's threads may log while the process exits.
spdlog::logger* logger = nullptr;
bool log_as_json = false;

spdlog::level::level_enum SpdlogLevel(LogLevel level) {
  return static_cast<spdlog::level::level_enum>(spdlog::level::debug + static_cast<int>(level));
}

}  // namespace

void StartLog(const std::string& format, const std::string& level) {
  log_as_json = format == "json";
  logger = new spdlog::logger("rifd", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_level(spdlog::level::from_str(level));
  logger->set_pattern(log_as_json
                          ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","message":"%v"})"
                          : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
                      spdlog::pattern_time_type::utc);
  // Any peer can cause these, and they may quote its headers.
  gpr_set_log_function([](gpr_log_func_args* event) {
    Log(LogLevel::kDebug, absl::StrCat("gRPC has an event at ", event->file, ":", event->line));
  });
  google::protobuf::SetLogHandler(nullptr);
}

bool IsLogged(LogLevel level) { return logger->should_log(SpdlogLevel(level)); }

void Log(LogLevel level, absl::string_view message) {
  if (!IsLogged(level)) return;
  std::string line;
  for (const unsigned char byte : message) {
    if (absl::ascii_isprint(byte)) {
      line += static_cast<char>(byte);
    } else {
      absl::StrAppend(&line, "\\x", absl::Hex(byte, absl::kZeroPad2));
    }
  }
  if (log_as_json) absl::StrReplaceAll({{"\\", "\\\\"}, {"\"", "\\\""}}, &line);
  logger->log(SpdlogLevel(level), spdlog::string_view_t(line));
}

}  // namespace rif::server

// The daemon's log, on standard error: one line for each event, whatever its message holds.
#ifndef RIF_SERVER_DAEMON_MONITORING_LOG_H_
#define RIF_SERVER_DAEMON_MONITORING_LOG_H_

#include <string>

#include "absl/strings/string_view.h"

namespace rif::server {

enum class LogLevel { kDebug, kInfo, kWarning, kError };

// Call once, before any other thread starts. Also takes over the logs of gRPC and Protocol Buffers.
void StartLog(const std::string& format, const std::string& level);

bool IsLogged(LogLevel level);
void Log(LogLevel level, absl::string_view message);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_MONITORING_LOG_H_

// rifd: serves index files over gRPC.
#include <sys/resource.h>

#include <cstdio>
#include <exception>

#include "absl/synchronization/mutex.h"
#include "server/daemon/daemon.h"
#include "server/daemon/heap_keeper.h"
#include "server/daemon/monitoring/log.h"
#include "server/daemon/settings.h"

int main(int argc, char** argv) try {
  namespace server = rif::server;
  // Debian's Abseil is built to track the order of every lock, which slows each gRPC call.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  server::Settings settings;
  if (const auto exit_status = server::ParseSettings(argc, argv, settings)) return *exit_status;
  server::StartLog(settings.log_format, settings.log_level);
  server::TuneAllocator(settings.threads);
  // The usual soft limit of 1,024 descriptors would come before --max-connections.
  if (rlimit files = {}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  const absl::Status status = server::RunDaemon(settings);
  if (!status.ok()) server::Log(server::LogLevel::kError, status.message());
  return status.ok() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "rifd: %s\n", error.what());
  return 1;
}

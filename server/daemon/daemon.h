// The daemon's life: start, reload, drain.
#ifndef RIF_SERVER_DAEMON_DAEMON_H_
#define RIF_SERVER_DAEMON_DAEMON_H_

#include "absl/status/status.h"
#include "server/daemon/settings.h"

namespace rif::server {

// Serves until SIGTERM or SIGINT. Call it before any other thread starts: it takes over the
// signals.
absl::Status RunDaemon(const Settings& settings);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_DAEMON_H_

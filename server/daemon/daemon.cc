#include "server/daemon/daemon.h"

#include <grpcpp/grpcpp.h>
#include <prometheus/exposer.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <future>
#include <thread>

#include "absl/strings/str_split.h"
#include "absl/time/clock.h"
#include "core/base/mutex.h"
#include "core/base/status_macros.h"
#include "core/base/thread_pool.h"
#include "server/daemon/calls/handler.h"
#include "server/daemon/heap_keeper.h"
#include "server/daemon/listener.h"
#include "server/daemon/monitoring/collectors.h"
#include "server/daemon/monitoring/log.h"
#include "server/daemon/monitoring/shard_monitor.h"
#include "server/daemon/reloader.h"
#include "server/daemon/standard/standard_services.h"
#include "server/gateway/gateway.h"
#include "server/local/local_service.h"

namespace rif::server {
namespace {

constexpr auto kLongestTurn = std::chrono::milliseconds(4);

void ApplyLimits(const Limits& limits, grpc::ServerBuilder& builder) {
  // Enough threads beyond the admitted calls to refuse the others with a clear status.
  const int threads = static_cast<int>(limits.calls) + 256;
  grpc::ResourceQuota quota;
  quota.SetMaxThreads(threads);
  // A last resort: past this, gRPC ends calls at random.
  quota.Resize(limits.memory + (size_t{512} << 20));
  builder.SetResourceQuota(quota);
  // With the default of 2, gRPC starts and ends a thread for most calls.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 16);
  builder.SetMaxReceiveMessageSize(-1);  // An Upload checks that sooner.
  // Connections that never speak, or whose peer has vanished, give their place back.
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, 10'000);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 600'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 120'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  if (limits.connection_age_seconds > 0) {
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                               static_cast<int>(1000 * limits.connection_age_seconds) + 1);
  }
  // The size limit applies after inflating, so a small compressed request could take any memory.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
}

void StopAtEndOfInput() {
  for (char byte = 0; read(STDIN_FILENO, &byte, 1) > 0;) {
  }
  kill(getpid(), SIGTERM);
}

class Daemon {
 public:
  explicit Daemon(const Settings& settings)
      : settings_(settings),
        pool_(settings.threads),
        admission_({settings.limits.calls, settings.limits.streams}),
        memory_(settings.limits.memory),
        turnstile_(pool_.threads(), kLongestTurn),
        guard_(settings.security),
        stalls_(absl::Seconds(settings.limits.stall_seconds)),
        standard_(guard_, stalls_, 2 * settings.limits.connections),
        reloader_(settings.paths, catalog_, {!settings.no_verify, &pool_},
                  [this](const ReloadEvent& event) { Report(event); }) {}

  ~Daemon() {
    if (exposer_ != nullptr) exposer_->RemoveCollectable(collector_);
  }

  absl::Status Run(const sigset_t& signals) {
    RIF_RETURN_IF_ERROR(guard_.LoadTokens(/*may_be_none=*/false));
    RIF_RETURN_IF_ERROR(MakeService());
    RIF_ASSIGN_OR_RETURN(listener_, Listener::Bind(settings_.listen));
    RIF_RETURN_IF_ERROR(StartMetrics());
    RIF_RETURN_IF_ERROR(StartServer());
    std::future<absl::Status> loader =
        std::async(std::launch::async, [this] { return KeepLoading(); });
    for (int signal = 0; sigwait(&signals, &signal) == 0 && signal == SIGHUP;)
      Tell(&Daemon::rescan_);
    Tell(&Daemon::stopping_);
    Drain();
    // Verifying a large file cannot be interrupted, and need not be waited for.
    if (loader.wait_for(std::chrono::seconds(1)) != std::future_status::ready) std::quick_exit(0);
    return loader.get();
  }

 private:
  absl::Status MakeService() {
    if (!settings_.is_gateway()) {
      service_ = MakeLocalService(catalog_, ExecutionWithin(settings_.limits, pool_));
      return absl::OkStatus();
    }
    std::vector<GatewayMember> members;
    for (const std::string& replicas :
         settings_.parts.empty() ? settings_.shards : settings_.parts) {
      const std::vector<std::string> addresses = absl::StrSplit(replicas, ',');
      members.push_back({replicas, nullptr});
      RIF_ASSIGN_OR_RETURN(members.back().service,
                           ConnectAndObserve(addresses, settings_.shard_connection,
                                             MonitorShard(*metrics_.registry(), replicas)));
    }
    service_ = MakeGateway(std::move(members), !settings_.parts.empty());
    return absl::OkStatus();
  }

  absl::Status StartMetrics() {
    const std::string& address = settings_.metrics_listen;
    if (address == "off") return absl::OkStatus();
    // The exposer takes a bare port for every interface, and does not say why it fails.
    if (const absl::Status status = Listener::Bind(address).status(); !status.ok()) {
      return {status.code(),
              absl::StrCat(status.message(), "; give --metrics-listen another address, or off")};
    }
    try {
      exposer_ = new prometheus::Exposer(address);
    } catch (const std::exception&) {
      return absl::UnavailableError("cannot serve metrics on " + Quote(address));
    }
    collector_ = std::make_shared<StateCollector>(catalog_, reloader_, admission_, memory_,
                                                  *listener_, ready_);
    exposer_->RegisterCollectable(metrics_.registry());
    exposer_->RegisterCollectable(collector_);
    Log(LogLevel::kInfo, absl::StrCat("metrics on ", address.substr(0, address.rfind(':') + 1),
                                      exposer_->GetListeningPorts().front()));
    return absl::OkStatus();
  }

  absl::Status StartServer() {
    grpc::ServerBuilder builder;
    ApplyLimits(settings_.limits, builder);
    RIF_ASSIGN_OR_RETURN(auto credentials, guard_.Credentials());
    acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        std::move(credentials));
    handler_ = MakeHandler({*service_, catalog_, settings_.limits, guard_, admission_, memory_,
                            settings_.is_gateway() ? nullptr : &turnstile_, pool_.threads(),
                            stalls_, metrics_});
    standard_.AddTo(builder);
    server_ = builder.RegisterService(handler_.get()).BuildAndStart();
    if (server_ == nullptr) return absl::InternalError("gRPC could not start its server");
    listener_->Start(
        settings_.limits.connections, absl::Seconds(settings_.limits.stall_seconds + 2),
        {[this](int listener, int connection) {
           grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters;
           parameters.listener_fd = listener;
           parameters.fd = connection;
           acceptor_->HandleNewConnection(&parameters);
         },
         [this] { metrics_.Record(Rejection::kConnections); }});
    Log(LogLevel::kInfo, "listening on " + listener_->address());
    WarnIfExposed();
    return absl::OkStatus();
  }

  void WarnIfExposed() const {
    const Security& security = settings_.security;
    if (listener_->local() || !security.tls_cert.empty()) return;
    Log(LogLevel::kWarning, security.token_file.empty()
                                ? "not on loopback, and with neither TLS nor tokens: anyone who "
                                  "can connect can read every index"
                                : "not on loopback, and without TLS: tokens travel in the clear");
  }

  // Loads the indexes and then follows their files, until the daemon stops.
  absl::Status KeepLoading() {
    if (absl::Status status = reloader_.LoadAll(); !status.ok()) {
      kill(getpid(), SIGTERM);
      return status;
    }
    MutexLock lock(mutex_);
    if (stopping_) return absl::OkStatus();
    if (!settings_.is_gateway() && catalog_.List().empty()) {
      Log(LogLevel::kWarning, "no index to serve yet; watching for *.rif files");
    }
    admission_.Open();
    SetReady(true);
    Log(LogLevel::kInfo, "ready");
    const auto told = [&]() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) { return stopping_ || rescan_; };
    while (true) {
      if (settings_.scan_seconds == 0) wake_.wait(lock, told);
      wake_.wait_for(lock, std::chrono::duration<double>(settings_.scan_seconds), told);
      if (stopping_) return absl::OkStatus();
      const bool at_once = std::exchange(rescan_, false);
      lock.unlock();
      if (const absl::Status status =
              at_once ? guard_.LoadTokens(/*may_be_none=*/true) : absl::OkStatus();
          !status.ok()) {
        Log(LogLevel::kError, absl::StrCat(status.message(), "; keeping the old tokens"));
      }
      reloader_.Scan(at_once);
      lock.lock();
    }
  }

  void Drain() {
    const bool was_ready = ready_;
    SetReady(false);
    if (was_ready) {
      Log(LogLevel::kInfo, "draining");
      absl::SleepFor(absl::Seconds(settings_.drain_delay_seconds));
    }
    if (!admission_.Drain(absl::Seconds(settings_.drain_timeout_seconds))) {
      Log(LogLevel::kWarning, absl::StrCat("cancelling ", admission_.calls(), " calls"));
    }
    listener_->Stop();
    // Only last replies and health watches are left.
    const std::future<void> shutdown = std::async(std::launch::async, [this] {
      server_->Shutdown(absl::ToChronoTime(absl::Now() + absl::Seconds(1)));
    });
    // It would wait for a client that has stopped reading its socket.
    if (shutdown.wait_for(std::chrono::milliseconds(1500)) != std::future_status::ready)
      listener_->BreakConnections();
    shutdown.wait();
    if (was_ready) Log(LogLevel::kInfo, "stopped");
  }

  void SetReady(bool ready) {
    ready_ = ready;
    standard_.SetServing(ready);
  }

  void Tell(bool Daemon::*news) {
    const MutexLock lock(mutex_);
    this->*news = true;
    wake_.notify_one();
  }

  void Report(const ReloadEvent& event) {
    metrics_.Record(event.result);
    Log(event.result == ReloadEvent::Result::kFailed ? LogLevel::kError : LogLevel::kInfo,
        event.message);
  }

  const Settings& settings_;
  ThreadPool pool_;
  Catalog catalog_;
  Admission admission_;
  MemoryBudget memory_;
  HeapKeeper heap_keeper_{memory_};
  Turnstile turnstile_;
  Guard guard_;
  Metrics metrics_;
  StallWatch stalls_;
  StandardServices standard_;
  Reloader reloader_;
  std::atomic<bool> ready_ = false;
  Mutex mutex_;
  std::condition_variable wake_;
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  bool rescan_ ABSL_GUARDED_BY(mutex_) = false;
  // Each of these uses some of those above it.
  std::unique_ptr<QueryService> service_;
  std::unique_ptr<grpc::Service> handler_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<Listener> listener_;
  std::shared_ptr<StateCollector> collector_;
  // Never destroyed: stopping its web server takes two seconds.
  inline static prometheus::Exposer* exposer_ = nullptr;
};

}  // namespace

absl::Status RunDaemon(const Settings& settings) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  if (settings.stop_with_stdin) std::thread(StopAtEndOfInput).detach();
  return Daemon(settings).Run(signals);
}

}  // namespace rif::server

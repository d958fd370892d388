// A server whose Count does no work: the floor under every RPC. It serves on loopback, with
// the daemon's threading, until its standard input ends.
#include <grpcpp/grpcpp.h>

#include <cstdio>

#include "absl/synchronization/mutex.h"
#include "rif/v1/rif.grpc.pb.h"

namespace {

class EchoService : public rif::v1::RifService::Service {
  grpc::Status Count(grpc::ServerContext* /*context*/, const rif::v1::CountRequest* request,
                     rif::v1::CountResponse* response) override {
    for (const std::string& pattern : request->patterns()) response->add_counts(pattern.size());
    return grpc::Status::OK;
  }
};

}  // namespace

int main() {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  grpc::EnableDefaultHealthCheckService(true);
  EchoService service;
  int port = 0;
  grpc::ServerBuilder builder;
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 16);
  builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
  const auto server = builder.RegisterService(&service).BuildAndStart();
  if (server == nullptr) return 1;
  std::fprintf(stderr, "listening on 127.0.0.1:%d\nready\n", port);
  while (std::getchar() != EOF) {
  }
  server->Shutdown();
  return 0;
}

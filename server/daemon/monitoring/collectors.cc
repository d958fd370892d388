#include "server/daemon/monitoring/collectors.h"

#include <prometheus/metric_family.h>
#include <sys/resource.h>

#include <algorithm>
#include <filesystem>

#include "absl/time/clock.h"
#include "core/base/system_limits.h"

namespace rif::server {
namespace {

using Labels = std::vector<prometheus::ClientMetric::Label>;

struct Readings {
  // A name that ends in _total is a counter.
  void Add(const std::string& name, const char* help, double value, Labels labels = {}) {
    auto family = std::ranges::find(families, name, &prometheus::MetricFamily::name);
    if (family == families.end()) {
      using Type = prometheus::MetricType;
      family = families.insert(
          family, {name, help, name.ends_with("_total") ? Type::Counter : Type::Gauge, {}});
    }
    prometheus::ClientMetric& metric = family->metric.emplace_back();
    metric.label = std::move(labels);
    metric.counter.value = metric.gauge.value = value;
  }

  std::vector<prometheus::MetricFamily> families;
};

void ReadIndex(const ServedIndex& served, Readings& readings) {
  const IndexInfo& info = served.index->info();
  const Labels index = {{"index", served.name}};
  readings.Add("rif_index_info", "The version being served.", 1,
               {index[0], {"identity", info.identity}});
  readings.Add("rif_index_up", "0 while the file is changed in place.",
               served.index->CheckUnchanged().ok(), index);
  readings.Add("rif_index_size_bytes", "Size of the file.", info.file_bytes, index);
  readings.Add("rif_index_length", "Letters or edges: n.", info.length, index);
  readings.Add("rif_index_runs", "Runs in the BWT: r.", info.runs, index);
  readings.Add("rif_index_documents", "Documents.", info.documents, index);
  readings.Add("rif_index_load_seconds", "Time to verify and warm it.",
               absl::ToDoubleSeconds(served.load_time), index);
}

double EntriesIn(const char* folder) {
  std::error_code error;
  double entries = 0;
  for (std::filesystem::directory_iterator entry(folder, error); !error && entry != end(entry);
       entry.increment(error))
    ++entries;
  return entries;
}

void ReadProcess(Readings& readings) {
  timespec cpu = {};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &cpu);
  readings.Add("process_cpu_seconds_total", "User and system CPU time.",
               absl::ToDoubleSeconds(absl::DurationFromTimespec(cpu)));
  const ProcessMemory memory = MemoryOfProcess();
  readings.Add("process_virtual_memory_bytes", "Virtual memory.", memory.mapped);
  readings.Add("process_resident_memory_bytes", "Resident memory, with mapped indexes.",
               memory.resident);
  readings.Add("process_anonymous_memory_bytes", "Resident memory, without mapped files.",
               memory.anonymous);
  rlimit files = {};
  getrlimit(RLIMIT_NOFILE, &files);
  readings.Add("process_open_fds", "Open descriptors.", EntriesIn("/proc/self/fd"));
  readings.Add("process_max_fds", "The limit on open descriptors.", files.rlim_cur);
  readings.Add("process_threads", "Threads.", EntriesIn("/proc/self/task"));
}

}  // namespace

StateCollector::StateCollector(const Catalog& catalog, const Reloader& reloader,
                               const Admission& admission, const MemoryBudget& memory,
                               Listener& listener, const std::atomic<bool>& ready)
    : catalog_(catalog),
      reloader_(reloader),
      admission_(admission),
      memory_(memory),
      listener_(listener),
      ready_(ready),
      start_seconds_(absl::ToDoubleSeconds(absl::Now() - absl::UnixEpoch())) {}

std::vector<prometheus::MetricFamily> StateCollector::Collect() const {
  Readings readings;
  readings.Add("rif_build_info", "The daemon's version.", 1, {{"version", RIF_VERSION}});
  readings.Add("rif_ready", "1 while health says SERVING.", ready_);
  readings.Add("rif_requests_in_flight", "Calls in progress.", admission_.calls());
  readings.Add("rif_call_memory_bytes", "What the calls in progress hold.", memory_.used());
  readings.Add("rif_call_memory_limit_bytes", "The most that they may hold.", memory_.limit());
  readings.Add("rif_connections", "Open gRPC connections.", listener_.OpenConnections());
  readings.Add("rif_failed_files", "Files that could not be loaded as they now are.",
               reloader_.failed_files());
  for (const PinnedIndex& served : catalog_.List()) ReadIndex(*served, readings);
  readings.Add("process_start_time_seconds", "When the daemon started.", start_seconds_);
  ReadProcess(readings);
  return std::move(readings.families);
}

}  // namespace rif::server

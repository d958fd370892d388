// The verbs that inspect an index file: info and verify.
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/index_description.h"
#include "core/base/status_macros.h"
#include "core/base/thread_pool.h"
#include "core/index.h"

namespace rif::cli {
namespace {

class InfoVerb final : public Verb {
  VerbHelp Help() const override {
    return {"info", "Describe an index file",
            "Prints KEY, VALUE: the text's length n, its BWT's runs r, documents, features, and\n"
            "the bytes in each section. Reads little of the file; see also 'rif verify'.",
            "rif info genomes.rif"};
  }
  void Declare(Flags& flags) override {
    flags.Text("INDEX", "FILE", path_, "The index file").Required();
    flags.Json(json_);
  }
  absl::Status Run() override {
    RIF_ASSIGN_OR_RETURN(const auto index, Index::Open(path_, {.verify = false}));
    const IndexInfo& info = index->info();
    std::vector<std::pair<std::string, uint64_t>> sections;
    sections.reserve(info.sections.size());
    for (const SectionInfo& section : info.sections) {
      sections.emplace_back(section.name, section.bytes);
    }
    Output output;
    RowWriter rows(output, json_, RowStyle::kReport);
    DescribeIndex(info, rows);
    if (!info.collection.empty()) rows.Text("collection", info.collection);
    if (info.format_version > 1) rows.Number("sample_distance", info.sample_distance);
    rows.Number("format_version", info.format_version).Table("sections", sections).End();
    return output.Flush();
  }

  std::string path_;
  bool json_ = false;
};

class VerifyVerb final : public Verb {
  VerbHelp Help() const override {
    return {"verify", "Check an index file",
            "Checks every checksum and reference, and that the tables agree. Exits 1 if not.",
            "rif verify genomes.rif"};
  }
  void Declare(Flags& flags) override {
    flags.Text("INDEX", "FILE", path_, "The index file").Required();
    flags.Threads(threads_);
  }
  absl::Status Run() override {
    ThreadPool pool(static_cast<int>(threads_));
    ProgressMeter progress(ProgressMeter::Unit::kBytes, /*prints_results=*/false);
    progress.Update("checking sections", 0);
    RIF_ASSIGN_OR_RETURN(const auto index, Index::Open(path_, {.verify = true, .pool = &pool}));
    progress.Update("checking tables", 0);
    Execution execution;
    execution.pool = &pool;
    RIF_RETURN_IF_ERROR(index->Verify(execution));
    ShowStatusLine("");
    return WriteToStandardOutput(absl::StrCat(EscapeForTabs(path_), ": OK\n"));
  }

  std::string path_;
  uint64_t threads_ = 0;
};

}  // namespace

std::unique_ptr<Verb> MakeInfoVerb() { return std::make_unique<InfoVerb>(); }
std::unique_ptr<Verb> MakeVerifyVerb() { return std::make_unique<VerifyVerb>(); }

}  // namespace rif::cli

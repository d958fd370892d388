// The extract verb.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/verbs/batch_verb.h"
#include "client/cli/verbs/query_source.h"
#include "client/rows/region_rows.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/bed_reader.h"

namespace rif::cli {
namespace {

class ExtractVerb final : public BatchVerb {
  class RegionWorker final : public Worker {
   public:
    explicit RegionWorker(ExtractVerb& verb)
        : Worker(verb), verb_(verb), request_(verb.client().NewRequest<v1::ExtractRequest>()) {}

   private:
    void Clear() override { request_.clear_regions(); }
    absl::StatusOr<size_t> AddItem() override { return verb_.AddRegion(request_); }

    absl::Status Answer(const client::Turn& turn) override {
      RegionPrinter printer(rows(), verb_.width_);
      const v1::Region* current = nullptr;
      RIF_RETURN_IF_ERROR(Send(request_, turn, [&](const v1::ExtractResponse& reply) {
        for (int row = 0; row < reply.regions_size(); ++row) {
          const v1::Region& region = request_.regions(static_cast<int>(reply.regions(row)));
          if (std::exchange(current, &region) != &region) {
            printer.Begin(region, reply.origin().kind());
            if (reply.clipped(row)) verb_.WarnClipped(region);
          }
          printer.Append(reply.texts(row));
        }
      }));
      printer.End();
      return absl::OkStatus();
    }

    ExtractVerb& verb_;
    v1::ExtractRequest request_;
  };

  VerbHelp Help() const override {
    return {"extract", "Print the text of regions",
            "A region is NAME, NAME:START or NAME:START-END, 1-based and inclusive. Prints FASTA\n"
            "from a sequence index, and the raw bytes from any other.",
            "rif extract --index genomes.rif chr1:1,000-2,000"};
  }
  void DeclareOwn(Flags& flags) override {
    expressions_.Declare(flags);
    flags.Text("--bed", "FILE", bed_path_, "Read regions from a BED file");
    flags.Switch("--strand", use_strand_, "Reverse-complement the BED regions on strand -");
    flags.Switch("-r,--reverse-complement", reverse_, "Reverse-complement every region");
    flags.FastaWidth(width_);
  }
  absl::Status CheckArguments() const override {
    return bed_path_.empty() || expressions_.given() ? expressions_.CheckArguments()
                                                     : absl::OkStatus();
  }
  absl::Status OpenInput() override {
    RIF_RETURN_IF_ERROR(expressions_.Open(client()));
    if (bed_path_.empty()) return absl::OkStatus();
    RIF_ASSIGN_OR_RETURN(bed_, ReadBed(bed_path_));
    return absl::OkStatus();
  }
  std::unique_ptr<Worker> MakeWorker() override { return std::make_unique<RegionWorker>(*this); }

  absl::StatusOr<size_t> AddRegion(v1::ExtractRequest& request) {
    NamedPattern expression;
    RIF_RETURN_IF_ERROR(expressions_.Next(expression));
    if (expression.pattern.empty() && next_bed_ == bed_.size()) return 0;
    v1::Region& region = *request.add_regions();
    region.set_reverse_complement(reverse_);
    if (expression.pattern.empty()) {
      const BedRecord& record = bed_[next_bed_++];
      region.set_name(record.name);
      region.set_start(record.start);
      region.set_end(record.end);
      if (use_strand_ && record.reverse) region.set_reverse_complement(!reverse_);
    } else {
      region.set_expression(std::string(expression.pattern));
    }
    return region.ByteSizeLong();
  }

  void WarnClipped(const v1::Region& region) {
    clipped_.Add([&] {
      return "warning: " + Quote(RegionLabel(region)) + " was clipped to the end of its document";
    });
  }

  QuerySource expressions_{QuerySource::Items::kRegions};
  std::string bed_path_;
  std::vector<BedRecord> bed_;
  size_t next_bed_ = 0;
  bool use_strand_ = false;
  bool reverse_ = false;
  uint64_t width_ = FastaWriter::kDefaultWidth;
  RepeatedNote clipped_{"regions were clipped"};
};

}  // namespace

std::unique_ptr<Verb> MakeExtractVerb() { return std::make_unique<ExtractVerb>(); }

}  // namespace rif::cli

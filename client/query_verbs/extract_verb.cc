// The extract verb.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "client/query_verbs/batch_verb.h"
#include "client/query_verbs/query_source.h"
#include "client/rows/region_rows.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/bed_reader.h"

namespace rif {
namespace {

class ExtractVerb final : public BatchVerb {
  class RegionWorker final : public Worker {
   public:
    explicit RegionWorker(ExtractVerb& verb)
        : Worker(verb), verb_(verb), request_(verb.client().NewRequest<v1::ExtractRequest>()) {}

   private:
    void Clear() override {
      request_.clear_regions();
      labels_.clear();
    }
    absl::StatusOr<size_t> AddItem() override {
      RIF_ASSIGN_OR_RETURN(std::vector<v1::Region> parts, verb_.NextRegion(labels_.emplace_back()));
      size_t bytes = 0;
      for (v1::Region& part : parts)
        bytes += (*request_.add_regions() = std::move(part)).ByteSizeLong();
      labels_.resize(request_.regions_size());
      return bytes;
    }

    absl::Status Answer(const client::Turn& turn) override {
      RegionPrinter printer(rows(), verb_.width_);
      uint64_t current = labels_.size();
      RIF_RETURN_IF_ERROR(Send(request_, turn, [&](const v1::ExtractResponse& reply) {
        for (int row = 0; row < reply.regions_size(); ++row) {
          if (std::exchange(current, reply.regions(row)) != reply.regions(row)) {
            if (!labels_[current].empty()) printer.Begin(labels_[current], reply.origin().kind());
            if (reply.clipped(row)) verb_.WarnClipped(request_.regions(static_cast<int>(current)));
          }
          printer.Append(reply.texts(row));
        }
      }));
      printer.End();
      return absl::OkStatus();
    }

    ExtractVerb& verb_;
    v1::ExtractRequest request_;
    std::vector<std::string>
        labels_;  // By region. Empty for a block that goes on from the one before.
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
    flags.Switch("--strand", use_strand_, "Reverse-complement the BED regions on strand -")
        .ShellOnly();
    flags.Switch("--split", split_, "Join the blocks of BED12, leaving out the introns")
        .ShellOnly();
    flags.Switch("--bed-names", bed_names_, "Call each BED region by its name in column 4")
        .ShellOnly();
    flags.Switch("-r,--reverse-complement", reverse_, "Reverse-complement every region");
    flags.FastaWidth(width_);
  }
  absl::Status CheckArguments() override {
    if (bed_path_.empty() && use_strand_)
      caller().note("warning: --strand is for --bed; -r reverses other regions");
    if (bed_path_.empty() && split_) return UsageError("--split needs --bed");
    if (bed_path_.empty() && bed_names_) return UsageError("--bed-names needs --bed");
    return bed_path_.empty() || expressions_.given() ? expressions_.CheckArguments()
                                                     : absl::OkStatus();
  }
  absl::Status OpenInput() override {
    RIF_RETURN_IF_ERROR(expressions_.Open(client()));
    if (bed_path_.empty()) return absl::OkStatus();
    RIF_ASSIGN_OR_RETURN(bed_, ReadBed(bed_path_));
    RIF_RETURN_IF_ERROR(SettleNames());
    return CheckBed();
  }

  absl::Status SettleNames() {
    absl::flat_hash_map<std::string, bool> exists;
    for (const BedRecord& record : bed_) {
      if (!record.literal_name.empty()) exists[record.literal_name] = false;
    }
    const auto note = [&](const v1::ListDocumentsResponse& reply) {
      for (const std::string& name : reply.names()) {
        if (const auto found = exists.find(name); found != exists.end()) found->second = true;
      }
      return absl::OkStatus();
    };
    if (!exists.empty())
      RIF_RETURN_IF_ERROR(client().Send(client().NewRequest<v1::ListDocumentsRequest>(), note));
    SettleBedNames(bed_, [&](const std::string& name) { return exists[name]; });
    return absl::OkStatus();
  }

  absl::Status CheckBed() const {
    const auto where = [&](auto holds) {
      const auto found = std::ranges::find_if(bed_, holds);
      return found == bed_.end() ? "" : absl::StrCat(Quote(bed_path_), " line ", found->line);
    };
    if (const std::string line = where(&BedRecord::broken_blocks); split_ && !line.empty()) {
      return absl::InvalidArgumentError(
          line +
          ": columns 10 to 12 are not the count, sizes and starts of blocks within the region");
    }
    if (bed_.empty()) caller().note("warning: " + Quote(bed_path_) + " has no regions");
    if (const std::string line =
            where([](const BedRecord& record) { return record.blocks.size() > 1; });
        !split_ && !line.empty()) {
      caller().note(
          line +
          " has blocks, and the introns between them are included; --split leaves those out");
    }
    if (const std::string line =
            where([](const BedRecord& record) { return record.strand == '.'; });
        use_strand_ && !line.empty()) {
      caller().note("warning: " + line +
                    " has no strand in column 6, so --strand takes such rows as +");
    }
    return absl::OkStatus();
  }

  std::unique_ptr<Worker> MakeWorker() override { return std::make_unique<RegionWorker>(*this); }

  // Its parts, in the order in which they are printed; none at the end.
  absl::StatusOr<std::vector<v1::Region>> NextRegion(std::string& label) {
    NamedPattern expression;
    RIF_ASSIGN_OR_RETURN(const bool is_expression, expressions_.Next(expression));
    if (!is_expression && next_bed_ == bed_.size()) return std::vector<v1::Region>();
    std::vector<v1::Region> parts(1);
    parts[0].set_reverse_complement(reverse_);
    if (is_expression) {
      parts[0].set_expression(std::string(expression.pattern));
      label = RegionLabel(parts[0]);
      return parts;
    }
    const BedRecord& record = bed_[next_bed_++];
    parts[0].set_name(record.name);
    parts[0].set_start(record.start);
    parts[0].set_end(record.end);
    if (use_strand_ && record.strand == '-') parts[0].set_reverse_complement(!reverse_);
    label = bed_names_ && !record.label.empty() ? record.label : RegionLabel(parts[0]);
    if (!split_ || record.blocks.empty()) return parts;
    parts.resize(record.blocks.size(), parts[0]);
    for (size_t i = 0; i < parts.size(); ++i) {
      parts[i].set_start(record.blocks[i].first);
      parts[i].set_end(record.blocks[i].second);
    }
    if (parts[0].reverse_complement()) std::ranges::reverse(parts);
    return parts;
  }

  void WarnClipped(const v1::Region& region) {
    clipped_.Add([&] {
      return "warning: " + Quote(RegionLabel(region)) + " was clipped to the end of its document";
    });
  }

  QuerySource expressions_{QuerySource::Items::kRegions, caller()};
  std::string bed_path_;
  std::vector<BedRecord> bed_;
  size_t next_bed_ = 0;
  bool use_strand_ = false;
  bool split_ = false;
  bool bed_names_ = false;
  bool reverse_ = false;
  uint64_t width_ = FastaWriter::kDefaultWidth;
  RepeatedNote clipped_{caller(), "regions were clipped"};
};

}  // namespace

std::unique_ptr<QueryVerb> MakeExtractQuery() { return std::make_unique<ExtractVerb>(); }

}  // namespace rif

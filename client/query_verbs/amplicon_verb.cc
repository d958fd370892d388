// The verb amplicon.
#include <iterator>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/query_verbs/batch_verb.h"
#include "client/query_verbs/glob_flag.h"
#include "client/query_verbs/query_source.h"
#include "client/query_verbs/sam_names_flag.h"
#include "client/rows/fasta_writer.h"
#include "client/rows/sample_rows.h"
#include "core/base/status_macros.h"
#include "core/input/queries/primer_reader.h"

namespace rif {
namespace {

class AmpliconVerb final : public BatchVerb {
  class PairWorker final : public Worker {
   public:
    explicit PairWorker(AmpliconVerb& verb)
        : Worker(verb),
          verb_(verb),
          request_(verb.client().NewRequest<v1::FindAmpliconsRequest>()),
          documents_(
              [this](std::string_view name) { return verb_.sam_names_.Encode(name, rows()); }) {
      request_.set_mismatches(verb.mismatches_);
      request_.set_exact_end(verb.exact_end_);
      request_.set_max_length(verb.max_length_);
      request_.set_texts(verb.fasta_);
      verb.globs_.AddTo(request_);
    }

   private:
    void Clear() override {
      request_.clear_pairs();
      names_.clear();
    }
    absl::StatusOr<size_t> AddItem() override {
      if (verb_.next_pair_ == verb_.pairs_.size()) return 0;
      const NamedPrimers& pair = verb_.pairs_[verb_.next_pair_++];
      names_.push_back(pair.name);
      v1::PrimerPair& added = *request_.add_pairs();
      added.set_forward(client::AnnealingPart(pair.forward, verb_.anneal_));
      added.set_reverse(client::AnnealingPart(pair.reverse, verb_.anneal_));
      return added.ByteSizeLong();
    }
    absl::Status Answer(const client::Turn& turn) override {
      return Send(request_, turn, [&](const v1::FindAmpliconsResponse& reply) {
        documents_.Read(reply);
        client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
          if (group.total == 0) verb_.NoteNoProduct(names_[group.item], request_.pairs(group.item));
        });
        if (!verb_.fasta_ || rows().json())
          return PrintAmplicons(reply, names_, documents_, rows());
        PrintAmpliconsAsFasta(reply, names_, documents_, verb_.width_, rows().output());
      });
    }

    AmpliconVerb& verb_;
    v1::FindAmpliconsRequest request_;
    std::vector<std::string> names_;
    NameReceiver documents_;
  };

  VerbHelp Help() const override {
    return {
        "amplicon", "List the products of PCR with primer pairs",
        "Prints BED6: DOCUMENT, START, END, NAME, MISMATCHES, STRAND, for each product on "
        "either\nstrand, primers included. Primers are written 5' to 3', and may have IUPAC codes.",
        "rif amplicon --index genomes.rif -m 2 --exact-end 3 -f primers.tsv"};
  }
  void DeclareOwn(Flags& flags) override {
    constexpr Flags::Range kAny = {0, UINT32_MAX};
    flags.Texts("PRIMER", primers_, "The forward primer, and the reverse one");
    file_.Declare(flags, caller(), "PRIMERS",
                  "Read a table of NAME, FORWARD, REVERSE, or oligos named as X_F and X_R");
    flags.Text("--forward-column", "COLUMN", columns_.column, "By its header, or its number from 1")
        .AlsoOverHttp();
    flags.Text("--reverse-column", "COLUMN", columns_.reverse_column, "Likewise").AlsoOverHttp();
    flags.Text("--name-column", "COLUMN", columns_.name_column, "Likewise").AlsoOverHttp();
    flags.Number("-m,--mismatches", mismatches_, kAny,
                 "Up to this many letters of each primer may differ");
    flags.Number("--exact-end", exact_end_, kAny,
                 "No mismatch in this many letters at each 3' end");
    flags.Number(
        "--anneal", anneal_, {},
        "Use only this many letters at each 3' end, as for primers with a tail (default: all)");
    flags.Number("--max-length", max_length_, {1},
                 absl::StrCat("The longest product (default ", max_length_, ")"));
    globs_.Declare(flags);
    flags.Switch("--fasta", fasta_, "Print the products, each read from its forward primer");
    flags.FastaWidth(width_);
    sam_names_.Declare(flags);
  }
  absl::Status CheckArguments() override {
    // A request may have several pairs, one after another.
    if (!caller().at_shell) {
      if ((file_.given() || !primers_.empty()) && primers_.size() % 2 == 0) return absl::OkStatus();
      return UsageError(
          "give two patterns for each pair: the forward primer, then the reverse one");
    }
    if (primers_.size() == 2 || (primers_.empty() && file_.given())) return absl::OkStatus();
    return UsageError("give two primers, FORWARD and REVERSE, or -f and a table of pairs");
  }
  absl::Status OpenInput() override {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client(), caller()));
    RIF_RETURN_IF_ERROR(sam_names_.Prepare(client()));
    for (std::string& primer : primers_) {
      RIF_ASSIGN_OR_RETURN(primer, CleanArgument(primer, Residues::kNucleotides, caller()));
    }
    for (size_t i = 0; i < primers_.size(); i += 2) {
      RIF_ASSIGN_OR_RETURN(pairs_.emplace_back(), MakePrimers("", primers_[i], primers_[i + 1]));
    }
    if (!file_.given()) return absl::OkStatus();
    RIF_ASSIGN_OR_RETURN(
        const auto reader,
        file_.Open({.syntax = {.pairs = true}, .columns = columns_, .note = caller().note}));
    RIF_ASSIGN_OR_RETURN(std::vector<NamedPrimers> listed, ReadPrimers(*reader, caller().note));
    std::ranges::move(listed, std::back_inserter(pairs_));
    return absl::OkStatus();
  }
  std::unique_ptr<Worker> MakeWorker() override { return std::make_unique<PairWorker>(*this); }

  void NoteNoProduct(const std::string& name, const v1::PrimerPair& pair) {
    constexpr size_t kLongestWithoutTail = 35;
    const bool tailed =
        std::max(pair.forward().size(), pair.reverse().size()) > kLongestWithoutTail;
    barren_.Add([&] {
      return absl::StrCat(
          Quote(name), " has no product of up to ", max_length_, " bases",
          tailed ? "; if a primer has an adapter as its tail, try --anneal 18" : "");
    });
  }

  std::vector<std::string> primers_;
  QueryFile file_;
  ColumnChoices columns_;
  SamNamesFlag sam_names_;
  uint64_t anneal_ = 0;
  uint64_t mismatches_ = 0;
  uint64_t exact_end_ = 0;
  uint64_t max_length_ = client::AmpliconOptions().max_length;
  GlobFlag globs_;
  bool fasta_ = false;
  uint64_t width_ = FastaWriter::kDefaultWidth;
  std::vector<NamedPrimers> pairs_;
  size_t next_pair_ = 0;
  RepeatedNote barren_{caller(), "pairs have no product"};
};

}  // namespace

std::unique_ptr<QueryVerb> MakeFindAmpliconsQuery() { return std::make_unique<AmpliconVerb>(); }

}  // namespace rif

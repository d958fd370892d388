// The verbs that write an index file: build and append.
#include <sys/resource.h>

#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/time/clock.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/build.h"
#include "core/input/documents/path_list.h"

namespace rif::cli {
namespace {

bool ParseLeftOut(const std::string& text, BuildOptions& options) {
  for (const absl::string_view name : absl::StrSplit(text, ',')) {
    if (name != "locate" && name != "extract" && name != "matching" && name != "strides")
      return false;
    options.features.locate &= name != "locate";
    options.features.extract &= name != "extract";
    options.features.matching &= name != "matching";
    if (name == "strides") options.strides = Strides::kNever;
  }
  return true;
}

bool ParseShard(const std::string& text, Shard& shard) {
  const std::vector<absl::string_view> parts = absl::StrSplit(text, '/');
  return parts.size() == 2 && absl::SimpleAtoi(parts[0], &shard.number) &&
         absl::SimpleAtoi(parts[1], &shard.count) && shard.number < shard.count;
}

std::string ClosingSummary(const std::string& path, const IndexInfo& info, absl::Duration time) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const bool is_graph = info.kind == IndexKind::kGraph;
  return absl::StrFormat("wrote %s: %s %d, n %d, r %d, size %s, time %.1f s, peak memory %s",
                         Quote(path), is_graph ? "vertices" : "documents",
                         is_graph ? info.vertices : info.documents, info.length, info.runs,
                         FormatBytes(info.file_bytes), absl::ToDoubleSeconds(time),
                         FormatBytes(usage.ru_maxrss * 1024));
}

// What building and appending have in common.
class WritingVerb : public Verb {
 protected:
  using Write = absl::FunctionRef<absl::StatusOr<IndexInfo>(std::span<const std::string> inputs,
                                                            const WorkOptions& work)>;

  void DeclareInputs(Flags& flags) {
    flags.Texts("INPUT", inputs_,
                "Files, compressed or not, folders, archives and indexes; - is standard input");
    flags.Text("-f,--inputs-from", "FILE", list_path_, "Read more inputs from a file, one a line");
    flags.Choice("--format", "auto|fasta|fastq|lines|files|dot", format_,
                 "What a document is: a record, a line, a file; or a graph (default auto)");
    flags.Switch("--null", null_separated_,
                 "Those inputs end with zero bytes, and are files to be taken as they are");
    flags.Switch("--no-follow", no_follow_, "Skip symbolic links");
    flags.Add(
        {"--names", "word|header|qualified",
         "A record's first word (the default), its whole header, or SAMPLE#word and FOLDER/path",
         [this](const std::string& text) {
           reading_.naming = text == "word"     ? Naming::kWord
                             : text == "header" ? Naming::kHeader
                                                : Naming::kQualified;
           return reading_.naming != Naming::kQualified || text == "qualified"
                      ? ""
                      : "one of word|header|qualified";
         }});
    flags.Repeated("--include", "GLOB", reading_.include,
                   "Only documents with such a name; repeatable");
    flags.Repeated("--exclude", "GLOB", reading_.exclude,
                   "No documents with such a name; repeatable");
    flags.Switch("--keep-case", reading_.keep_case, "Remember which bases were in lower case");
    flags.Switch("--ungap", reading_.ungap, "Drop the - and . of aligned sequences");
    flags.Threads(threads_);
    flags.Add({"--max-memory", "SIZE",
               "Stop early if the work needs more, such as 500M or 8G (default: all there is)",
               [this](const std::string& text) {
                 return ParseByteSize(text, max_memory_) ? "" : "a size such as 500M or 8G";
               }});
    flags.Switch("-q,--quiet", quiet_, "Print no progress and no closing summary");
  }

  absl::Status WriteIndex(const std::string& output, Write write) {
    const absl::Time start = absl::Now();
    if (output == "-") return UsageError("an index cannot go to standard output; name a file");
    if (inputs_.empty() && list_path_.empty()) return UsageError("no INPUT was given");
    if (null_separated_ && list_path_.empty())
      return UsageError("--null needs a list, given with -f");
    reading_.follow_links = !no_follow_;
    if (null_separated_) {
      RIF_ASSIGN_OR_RETURN(reading_.exact_inputs, ReadNullSeparatedPaths(list_path_));
    } else if (!list_path_.empty()) {
      RIF_ASSIGN_OR_RETURN(std::vector<std::string> listed, ReadPathList(list_path_));
      std::ranges::move(listed, std::back_inserter(inputs_));
    }
    constexpr InputFormat kFormats[] = {InputFormat::kAuto,  InputFormat::kFasta,
                                        InputFormat::kFastq, InputFormat::kLines,
                                        InputFormat::kFiles, InputFormat::kDot};
    ProgressMeter meter(ProgressMeter::Unit::kBytes, /*prints_results=*/false);
    const auto show_progress = [&](const Progress& progress) {
      if (!quiet_) meter.Update(progress.phase, progress.done, progress.total);
    };
    const WorkOptions work{kFormats[format_],
                           static_cast<int>(threads_),
                           max_memory_,
                           {Note, show_progress},
                           reading_};
    RIF_ASSIGN_OR_RETURN(const IndexInfo info, write(inputs_, work));
    if (info.kind == IndexKind::kFiles && info.runs > 100'000 && info.runs > info.length / 4 * 3) {
      Note(
          "warning: these files hardly repeat, so the index is large; note that compressed files "
          "in a folder are not unpacked");
    }
    if (!quiet_) Note(ClosingSummary(output, info, absl::Now() - start));
    return absl::OkStatus();
  }

 private:
  std::vector<std::string> inputs_;
  std::string list_path_;
  size_t format_ = 0;
  uint64_t threads_ = 0;
  uint64_t max_memory_ = 0;
  bool quiet_ = false;
  bool null_separated_ = false;
  bool no_follow_ = false;
  ReadOptions reading_;
};

class BuildVerb final : public WritingVerb {
  VerbHelp Help() const override {
    return {"build", "Build an index file",
            "The output appears whole or not at all, and the inputs are never changed.",
            "rif build -o genomes.rif assemblies/*.fa.gz"};
  }
  void Declare(Flags& flags) override {
    flags.Text("-o,--output", "OUT.rif", output_, "The index file to write").Required();
    DeclareInputs(flags);
    flags.Add({"--without", "FEATURES", "Leave out any of locate,extract,matching,strides",
               [this](const std::string& text) {
                 return ParseLeftOut(text, options_) ? ""
                                                     : "some of locate,extract,matching,strides";
               }});
    flags.Add({"--with", "strides",
               "Include the strides, however large (default: where they are small)",
               [this](const std::string& text) {
                 with_strides_ = true;
                 return text == "strides" ? "" : "the word strides";
               }});
    flags.Text("--bookmarks", "BED", options_.bookmarks_path,
               "Regions that extract should reach at once");
    flags.Add({"--shard", "I/N", "Index only shard I of N, counted from 0",
               [this](const std::string& text) {
                 return ParseShard(text, options_.shard) ? "" : "I/N with I from 0 to N - 1";
               }});
    flags.Number("--de-bruijn", de_bruijn_k_, {1, 1'000'000},
                 "Index the de Bruijn graph whose vertices are the substrings of this length");
    flags.Number("--sample-distance", sample_distance_, {1, kLargestSampleDistance},
                 "Larger is smaller, and slower to locate; 1 keeps every sample (default: chosen "
                 "for the collection)");
    flags.Choice("--route", "auto|parse|suffix-array", route_,
                 "How to sort the suffixes; the file is the same (default auto)");
  }
  absl::Status Run() override {
    constexpr Route kRoutes[] = {Route::kCheapest, Route::kPrefixFreeParse, Route::kSuffixArray};
    if (with_strides_ && std::exchange(options_.strides, Strides::kAlways) == Strides::kNever)
      return UsageError("--with strides and --without strides contradict each other");
    options_.route = kRoutes[route_];
    options_.sample_distance = sample_distance_;
    options_.de_bruijn_k = static_cast<int>(de_bruijn_k_);
    return WriteIndex(output_, [&](std::span<const std::string> inputs, const WorkOptions& work) {
      options_.work = work;
      return BuildIndex(inputs, output_, options_);
    });
  }

  std::string output_;
  BuildOptions options_;
  uint64_t de_bruijn_k_ = 0;
  uint64_t sample_distance_ = 0;
  bool with_strides_ = false;
  size_t route_ = 0;
};

class AppendVerb final : public WritingVerb {
  VerbHelp Help() const override {
    return {"append", "Add documents to an index file",
            "Needs only the index, not its inputs. Old documents keep their names and numbers.",
            "rif append genomes.rif new_assembly.fa.gz"};
  }
  void Declare(Flags& flags) override {
    flags.Text("INDEX", "FILE", index_, "The index file").Required();
    flags.Text("-o,--output", "OUT.rif", output_, "Write this file and leave INDEX as it is");
    DeclareInputs(flags);
  }
  absl::Status Run() override {
    if (output_.empty()) output_ = index_;
    return WriteIndex(output_, [&](std::span<const std::string> inputs, const WorkOptions& work) {
      return AppendToIndex(index_, inputs, output_, work);
    });
  }

  std::string index_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Verb> MakeBuildVerb() { return std::make_unique<BuildVerb>(); }
std::unique_ptr<Verb> MakeAppendVerb() { return std::make_unique<AppendVerb>(); }

}  // namespace rif::cli

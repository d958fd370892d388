#include "client/web/openapi.h"

#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "client/rows/row_writer.h"
#include "client/web/web_query.h"

namespace rif::web {
namespace {

constexpr char kDocument[] = R"({"openapi":"3.0.3",
"info":{"title":"rif","version":$0,"description":"Search in highly repetitive collections. Coordinates are 0-based and half-open, but for a region's."},
"servers":[{"url":".."}],"security":[{},{"bearer":[]}],
"components":{
"securitySchemes":{"bearer":{"type":"http","scheme":"bearer"}},
"parameters":{"index":{"name":"index","in":"path","required":true,"schema":{"type":"string"}}},
"responses":{
"rows":{"description":"A JSON object a line, whose keys are the columns in lower case. If a long answer fails, its last line is an error and the connection is broken off.",
"headers":{"Rif-Identity":{"description":"The version of the index","schema":{"type":"string"}},
"Rif-Notes":{"description":"Warnings, as a JSON list","schema":{"type":"string"}},
"Rif-Shards":{"description":"With Rif-Missing-Shards, how many there are in all","schema":{"type":"integer"}},
"Rif-Missing-Shards":{"description":"Those that a partial answer lacks","schema":{"type":"string"}}},
"content":{"application/x-ndjson":{"schema":{"type":"object"}}}},
"file":{"description":"The file, or the part that a Range header asked for","content":{"text/plain":{"schema":{"type":"string"}}}},
"error":{"description":"The usual HTTP status for the gRPC code","content":{"application/json":{"schema":{"type":"object","properties":{"error":{"type":"object","properties":{"code":{"type":"string"},"message":{"type":"string"}}}}}}}}}},
"paths":{
"/api/indexes":{"get":{"operationId":"indexes","summary":"List the served indexes",$1}},
$2,
"/fasta/{index}.fa":{$3,"get":{"operationId":"fasta","summary":"The collection as one FASTA file",$4}},
"/fasta/{index}.fa.fai":{$3,"get":{"operationId":"fai","summary":"Its index, for samtools",$4}},
"/fasta/{index}/{identity}.fa":{"parameters":[{"$$ref":"#/components/parameters/index"},{"name":"identity","in":"path","required":true,"schema":{"type":"string"}}],"get":{"operationId":"pinned_fasta","summary":"The same of one version only, with its .fai beside it; 410 once that is gone",$4}},
"/metrics":{"get":{"operationId":"metrics","summary":"This process's metrics, for Prometheus","security":[{}],$4}},
"/healthz":{"get":{"operationId":"healthz","summary":"Whether this process takes requests","security":[{}],"responses":{"200":{"description":"It does"},"503":{"description":"It is draining"}}}}}}
)";
constexpr char kIndexParameter[] = R"("parameters":[{"$ref":"#/components/parameters/index"}])";
constexpr char kRowsResponses[] =
    R"("responses":{"200":{"$ref":"#/components/responses/rows"},"default":{"$ref":"#/components/responses/error"}})";
constexpr char kFileResponses[] =
    R"("responses":{"2XX":{"$ref":"#/components/responses/file"},"default":{"$ref":"#/components/responses/error"}})";
constexpr char kVerbPath[] = R"("/api/{index}/$0":{$1,
"get":{"operationId":"$0",$2,"parameters":[$3],$4},
"post":{"operationId":"$0_post",$2,"requestBody":{"content":{"application/json":{"schema":{"type":"object","additionalProperties":false,"properties":{$5}}}}},$4}})";

std::string JsonString(std::string_view text) { return '"' + EscapeForJson(text) + '"'; }

std::string TypeOf(const Flag& flag) {
  if (flag.repeated) return R"("type":"array","items":{"type":"string"})";
  if (flag.value_name.empty()) return R"("type":"boolean")";
  if (flag.value_name == "N") return R"("type":"integer","minimum":0)";
  if (flag.value_name == "TEXT" || flag.value_name == "COLUMN") return R"("type":"string")";
  if (flag.value_name.find('|') == std::string::npos) return R"("type":"number","minimum":0)";
  return absl::StrCat(R"("type":"string","enum":[")",
                      absl::StrReplaceAll(flag.value_name, {{"|", R"(",")"}}), "\"]");
}

std::string DescribeVerb(const WebQuery& query) {
  std::vector<std::string> parameters;
  std::vector<std::string> properties;
  for (const Flag& flag : query.flags().all()) {
    if (flag.shell_only) continue;
    const std::string name = JsonString(ParameterName(flag));
    // A pattern's help is about the shell.
    const std::string help = JsonString(flag.names == "PATTERN" ? "What to look for" : flag.help);
    parameters.push_back(absl::Substitute(
        R"({"name":$0,"in":"query","description":$1,"schema":{$2}})", name, help, TypeOf(flag)));
    properties.push_back(absl::Substitute(R"($0:{"description":$1,$2})", name, help, TypeOf(flag)));
  }
  const VerbHelp help = query.Help();
  const std::string about = absl::Substitute(R"("summary":$0,"description":$1)",
                                             JsonString(help.summary), JsonString(help.details));
  return absl::Substitute(kVerbPath, help.name, kIndexParameter, about,
                          absl::StrJoin(parameters, ",\n"), kRowsResponses,
                          absl::StrJoin(properties, ",\n"));
}

}  // namespace

std::string DescribeApi(std::string_view version) {
  std::vector<std::string> paths;
  for (const std::string& verb : WebQuery::VerbNames())
    paths.push_back(DescribeVerb(**WebQuery::For(verb)));
  return absl::Substitute(kDocument, JsonString(version), kRowsResponses,
                          absl::StrJoin(paths, ",\n"), kIndexParameter, kFileResponses);
}

}  // namespace rif::web

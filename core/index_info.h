// What an index is and holds.
#ifndef RIF_CORE_INDEX_INFO_H_
#define RIF_CORE_INDEX_INFO_H_

#include <cstdint>
#include <string>
#include <vector>

namespace rif {

// The values are stored in index files.
enum class IndexKind { kSequences = 1, kLines = 2, kFiles = 3, kGraph = 4 };

// What an index can do besides count, which every index can. Each feature makes the file larger.
struct Features {
  bool locate = true;    // Tell where a pattern occurs.
  bool extract = true;   // Give the text back.
  bool matching = true;  // Read forwards, for matching statistics, MEMs and quick inexact search.
};

// Document d of a collection is document d / count of shard d % count.
struct Shard {
  uint32_t number = 0;
  uint32_t count = 1;
};

// A section of the file; docs/format.md lists them.
struct SectionInfo {
  std::string name;
  uint64_t bytes = 0;
};

struct IndexInfo {
  IndexKind kind = IndexKind::kSequences;
  Features features;
  bool nucleotides = false;  // Whether it can be searched on both strands.
  uint64_t length = 0;       // Bytes in all documents; edges in a graph.
  uint64_t runs = 0;         // Of the BWT. The file's size follows this number.
  uint64_t documents = 0;
  uint64_t vertices = 0;
  Shard shard;
  std::string collection;  // Equal in all shards of one input; empty for a whole index.
  std::string identity;    // 32 hexadecimal digits derived from the content.
  uint32_t format_version = 0;
  uint64_t file_bytes = 0;
  std::vector<SectionInfo> sections;
  std::string letters;  // The bytes that occur in the documents of any shard, ascending.
  // If sequences were not taken for nucleotides, this tells why: the first record with a letter
  // that is none, and that letter. The name may be empty.
  std::string odd_record;
  char odd_letter = 0;
  // Finding a text position takes fewer steps than this. It is 1 if the index keeps the position of
  // every run, or cannot locate at all.
  uint32_t sample_distance = 1;
  bool qualified_names = false;  // Its samples were named after their input files.
};

}  // namespace rif

#endif  // RIF_CORE_INDEX_INFO_H_

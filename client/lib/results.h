// What the client's queries return. Coordinates are 0-based, half-open and on the forward strand.
#ifndef RIF_CLIENT_LIB_RESULTS_H_
#define RIF_CLIENT_LIB_RESULTS_H_

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "rif/v1/rif.pb.h"

namespace rif::client {

// Where the replies to a query came from.
struct Provenance {
  // The identity of the index that answered. There are several if it was replaced between batches.
  std::set<std::string> identities;
  // The shards whose documents the answer lacks. It is empty unless `allow_partial` was set.
  std::set<uint32_t> missing_shards;
  uint32_t shards = 0;  // How many there are in all, if some are missing and the gateway tells.

  void Add(const v1::Origin& origin) {
    identities.insert(origin.identity());
    missing_shards.insert(origin.missing_shards().begin(), origin.missing_shards().end());
    shards = std::max(shards, origin.shards());
  }
  void Add(const v1::ListIndexesResponse& listing) {
    missing_shards.insert(listing.missing_shards().begin(), listing.missing_shards().end());
    shards = std::max(shards, listing.shards());
  }
};

// An item for each pattern, region or document, in order.
template <typename Item>
struct Results {
  std::vector<Item> items;
  Provenance provenance;
};

struct Document {
  uint64_t number = 0;
  std::string name;
  uint64_t length = 0;
};

struct DetailedDocument : Document {
  std::string source;  // The path of its input file.
  std::string description;
};

struct Hit {
  std::string document;
  uint64_t offset = 0;
  bool reverse = false;
  std::string context = {};  // Only from Locate, if asked for.
};

struct Located {
  uint64_t total = 0;  // How many there are, whatever the limit.
  std::vector<Hit> hits;
  std::vector<std::string> vertices;  // In place of hits, from a graph.
};

struct AlignedHit : Hit {
  uint64_t length = 0;  // Of the text.
  uint32_t distance = 0;
  std::string cigar = {};  // If asked for.
};

struct Aligned {
  uint64_t total = 0;  // How many there are, whatever the limit.
  std::vector<AlignedHit> hits;
};

// A distinct match, read in the pattern's direction.
struct Allele {
  std::string text;
  uint32_t distance = 0;
  uint64_t occurrences = 0;
};

struct Alleles {
  uint64_t total = 0;           // How many there are, whatever the limit.
  std::vector<Allele> alleles;  // The most frequent first.
};

struct Extracted {
  std::string text;
  bool clipped = false;  // The region reached past the end of its document.
};

struct DocumentCount {
  std::string document;
  uint64_t occurrences = 0;
};

struct Prefixed {
  uint64_t total = 0;  // How many there are, whatever the limit.
  std::vector<std::string> documents;
};

struct MatchLengths {
  std::vector<uint64_t> lengths;
  std::vector<Hit> positions;  // If asked for, one for each length; blank where that is 0.
};

// A part of a query.
struct Substring {
  uint64_t start = 0;
  uint64_t end = 0;
  uint64_t count = 0;  // Its occurrences in the collection.
  std::vector<Hit> positions = {};
};

// A product of PCR, primers included.
struct Amplicon {
  std::string document;
  uint64_t start = 0;
  uint64_t end = 0;
  bool reverse = false;     // The reverse primer is on the left.
  uint32_t mismatches = 0;  // Of both primers.
  std::string text = {};    // If asked for, read from the forward primer.
};

struct Amplified {
  uint64_t total = 0;  // How many there are, whatever the limit.
  std::vector<Amplicon> products;
};

struct DocumentCover {
  std::string document;
  uint64_t covered = 0;  // How many of the query's letters lie in its matches.
  // If asked for, the start and end of each stretch of those letters.
  std::vector<std::pair<uint64_t, uint64_t>> stretches = {};
};

struct Line {
  std::string document;
  uint64_t number = 0;   // From 1.
  bool matches = false;  // Otherwise it is context.
  std::string text = {};
  uint64_t cut_before = 0;  // Bytes of a long line that are left out.
  uint64_t cut_after = 0;
  std::vector<std::string> samples = {};  // If lines are collapsed.
};

struct Lines : Results<Line> {
  bool truncated = false;  // By the limit.
};

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_RESULTS_H_

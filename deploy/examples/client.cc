// Prints where a pattern occurs. Usage: example_client HOST:PORT PATTERN
#include "client/lib/client.h"

#include <iostream>

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  if (argc != 3) {
    std::cerr << "usage: example_client HOST:PORT PATTERN\n";
    return 2;
  }
  const auto client = rif::client::Client::Connect(argv[1]);
  const std::vector<std::string> patterns = {argv[2]};
  const auto located = client.ok() ? client->Locate(patterns, {.sort = true}) : client.status();
  if (!located.ok()) {
    std::cerr << located.status() << '\n';
    return 1;
  }
  for (const rif::client::Hit& hit : located->items[0].hits) {
    std::cout << hit.document << '\t' << hit.offset << '\n';
  }
  return 0;
}

// Prints where a pattern occurs. It needs the packages @grpc/grpc-js and @grpc/proto-loader.
// Usage: node client.js PROTO_FOLDER HOST:PORT PATTERN
const grpc = require("@grpc/grpc-js");
const loader = require("@grpc/proto-loader");

/**
 * The fields of a LocateResponse that are used here.
 * @typedef {object} Reply
 * @property {{documents: string[], offsets: string[]} | null} hits
 * @property {{documents: string[], names: Buffer[], freshStart: boolean} | null} newNames
 */

/**
 * @param {string} protoFolder
 * @param {string} address
 * @param {string} pattern
 */
async function main(protoFolder, address, pattern) {
  const definitions = loader.loadSync("rif/v1/rif.proto", {
    includeDirs: [protoFolder],
    longs: String,
    defaults: true,
  });
  const service = /** @type {grpc.ServiceDefinition} */ (definitions["rif.v1.RifService"]);
  const Client = grpc.makeGenericClientConstructor(service, "RifService");
  const client = new Client(address, grpc.credentials.createInsecure());

  // protobuf.js garbles the keys of `document_names`, so ask for `new_names` instead.
  const metadata = new grpc.Metadata();
  metadata.set("rif-names", "once");
  /** @type {AsyncIterable<Reply>} */
  const replies = client.Locate({ patterns: [Buffer.from(pattern)], sort: true }, metadata);
  /** @type {Map<string, Buffer>} */
  const names = new Map();
  for await (const { hits, newNames } of replies) {
    if (hits === null) continue;
    if (newNames !== null) {
      if (newNames.freshStart) names.clear();
      for (const [i, number] of newNames.documents.entries()) names.set(number, newNames.names[i]);
    }
    for (const [i, number] of hits.documents.entries()) {
      console.log(`${names.get(number)}\t${hits.offsets[i]}`);
    }
  }
  client.close();
}

const [protoFolder, address, pattern] = process.argv.slice(2);
if (pattern === undefined) {
  console.error("Usage: node client.js PROTO_FOLDER HOST:PORT PATTERN");
  process.exit(2);
}
main(protoFolder, address, pattern).catch((error) => {
  console.error(error.message);
  process.exit(1);
});

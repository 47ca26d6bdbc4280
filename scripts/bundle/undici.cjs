// Stands in for undici's index in the bin, which would also load fetch, WebSocket, caches and mocks.
Object.assign(require("undici/lib/dispatcher/dispatcher.js").prototype, {
  request: require("undici/lib/api/api-request.js"),
  connect: require("undici/lib/api/api-connect.js"),
});
exports.Agent = require("undici/lib/dispatcher/agent.js");
Object.defineProperty(exports, "EnvHttpProxyAgent", {
  enumerable: true,
  get: () => require("undici/lib/dispatcher/env-http-proxy-agent.js"),
});

// V8 would optimise undici's WebAssembly parser in the background, and the process could not exit until it was done.
// The flag is set this late because any change of flags voids the code caches of Node's own modules.
require("node:v8").setFlagsFromString("--liftoff-only");

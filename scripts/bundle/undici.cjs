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

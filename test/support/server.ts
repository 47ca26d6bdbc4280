import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const CUT = Symbol("cut the connection");
export const HANG = Symbol("never answer");

/** A loopback server that records requests. `answer` returns `{ status, headers, body }`, CUT or HANG. */
export async function serve(answer, tls?) {
  const requests = [];
  const listener = async (incoming, response) => {
    const text = await buffer(incoming).then(String, () => "");
    const { method, url: path, headers } = incoming;
    const body = /json/.test(headers["content-type"] ?? "") && text ? JSON.parse(text) : undefined;
    const request = { method, path, headers, text, body };
    requests.push(request);
    const reply = await answer(request);
    if (reply === CUT) incoming.socket.destroy();
    else if (reply !== HANG) {
      response.writeHead(reply.status ?? 200, reply.headers);
      response.end(typeof reply.body === "object" ? JSON.stringify(reply.body) : reply.body);
    }
  };
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const { port } = server.address();
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${port}`, port, requests, server, close };
}

/** The URL of a loopback port that was ours a moment ago, and now refuses connections. */
export async function closedUrl() {
  const { url, close } = await serve(() => ({}));
  close();
  return url;
}

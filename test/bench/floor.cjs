// The least that any Node program could do: replays recorded requests with node:http, the writes 8 at a time.
const { readFileSync } = require("node:fs");
const { Agent, request } = require("node:http");

const [url, file] = process.argv.slice(2);
const agent = new Agent({ keepAlive: true });

const send = ({ method, path, body }) =>
  new Promise((resolve, reject) => {
    const onReply = (reply) => reply.resume().on("end", resolve);
    request(url + path, { method, agent }, onReply)
      .on("error", reject)
      .end(body);
  });

async function replay(requests) {
  while (requests.length > 0) {
    const nextRead = requests.findIndex(({ method }) => method === "GET");
    const batch = requests.splice(0, nextRead < 0 ? requests.length : Math.max(1, nextRead)).values();
    const work = async () => {
      for (const each of batch) await send(each);
    };
    await Promise.all(Array.from({ length: 8 }, work));
  }
  agent.destroy();
}

replay(JSON.parse(readFileSync(file, "utf8")));

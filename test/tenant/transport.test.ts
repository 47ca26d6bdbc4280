import { expect, test } from "vitest";
import { CUT, closedUrl, serve } from "../support/server.js";
import { refusal, startTenant, timeOut } from "../support/tenant.js";

async function failing(reply, times = Infinity) {
  const tenant = await startTenant();
  tenant.intercept = (_request, pass) => (tenant.requests.length <= times ? reply(tenant) : pass());
  return tenant;
}

test.each([
  ["500", () => refusal(500), 6, "tenant-failure"],
  ["a cut connection", () => CUT, 6, "unreachable"],
  ["a time-out", timeOut, 4, "unreachable"],
  ["400", () => refusal(400), 1, "refused"],
  ["403", () => refusal(403), 1, "access-denied"],
  ["401 for a fixed token", () => refusal(401), 1, "access-denied"],
  ["a reply over the cap", () => ({ body: " ".repeat(17 * 1024 * 1024) }), 1, "bad-reply"],
  ["429 with a Retry-After of an hour", () => refusal(429, "", { "retry-after": "3600" }), 1, "throttled"],
])("%s is tried as often as the table says", async (_title, reply, attempts, code) => {
  const tenant = await failing(reply);
  await expect(tenant.client().list()).rejects.toMatchObject({ code });
  expect(tenant.requests).toHaveLength(attempts);
});

test("waits start within a second, grow, and vary by chance", async () => {
  const waitsAt = async (random) => {
    const tenant = await failing(() => refusal(503), 4);
    await tenant.client({ clock: { ...tenant.clock, random: () => random } }).list();
    return tenant.clock.sleeps;
  };
  expect(await waitsAt(0)).toEqual([333, 666, 1332, 2664]);
  expect(await waitsAt(1)).toEqual([166.5, 333, 666, 1332]);
});

test.each([
  [429, { "retry-after": "7" }],
  [503, { "retry-after": "7" }],
  [429, { date: "Thu, 01 Jan 2026 00:00:00 GMT", "retry-after": "Thu, 01 Jan 2026 00:00:07 GMT" }],
])("a %i with %j is waited for", async (status, headers) => {
  const tenant = await failing(() => refusal(status, "", headers), 1);
  await tenant.client().list();
  expect(tenant.clock.now()).toBe(7000);
});

test("throttling is outlasted for a minute, but not for ever", async () => {
  const tenant = await startTenant();
  tenant.intercept = (_request, pass) => (tenant.clock.now() < 65_000 ? refusal(429) : pass());
  expect((await tenant.client().list()).claims).toEqual([]);
  expect(tenant.requests.length).toBeLessThan(30);
  await expect((await failing(() => refusal(429))).client().list()).rejects.toMatchObject({ code: "throttled" });
});

test("a host that never answered is given up on at once, with the cause", async () => {
  const tenant = await startTenant();
  await expect(tenant.client({ url: await closedUrl() }).list()).rejects.toThrow(
    /connection was refused \(ECONNREFUSED\)/,
  );
  expect(tenant.clock.now()).toBeLessThan(1000);
});

test("a 401 renews the token once for all requests, and then points at the role", async () => {
  const tenant = await startTenant();
  tenant.intercept = ({ method }, pass) => (method === "GET" ? refusal(401) : pass());
  const client = tenant.client({ credentials: tenant.oauth });
  await Promise.all([1, 2, 3].map(() => expect(client.list()).rejects.toThrow(/Identity Domain Administrator/)));
  expect(tenant.requests.filter(({ method }) => method === "POST")).toHaveLength(2);
});

test("a token is replaced before it expires", async () => {
  const tenant = await startTenant();
  const client = tenant.client({ credentials: tenant.oauth });
  for (const wait of [0, 3_000_000, 590_000]) await tenant.clock.sleep(wait).then(() => client.list());
  expect(tenant.requests.map(({ method }) => method)).toEqual(["POST", "GET", "GET", "POST", "GET"]);
});

test.each([301, 307])("a %i takes no credentials to another origin", async (status) => {
  const other = await serve(() => ({}));
  const tenant = await failing(() => ({ status, headers: { location: other.url } }));
  await expect(tenant.client().list()).rejects.toThrow(/Redirects are not followed/);
  await expect(tenant.client({ credentials: tenant.oauth }).list()).rejects.toThrow(/Redirects are not followed/);
  expect(other.requests).toEqual([]);
});

test("rate spaces the requests", async () => {
  const tenant = await startTenant();
  const client = tenant.client({ rate: 4 });
  await Promise.all([1, 2, 3, 4, 5].map(() => client.list()));
  expect(tenant.clock.now()).toBe(1000);
});

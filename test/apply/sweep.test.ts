import { expect, test } from "vitest";
import { apply, plan } from "../../src/index.js";
import { byName, claim, target } from "../support/claims.js";
import { CUT } from "../support/server.js";
import { isWrite, refusal, startTenant, timeOut } from "../support/tenant.js";

const THEIRS = claim("theirs");
const START = [claim("level"), claim("old"), claim("scoped", { scopes: ["a"] }), THEIRS];
const DESIRED = [claim("new"), claim("scoped"), { ...claim("tier"), renamedFrom: "level" }];
const END = byName([claim("new"), claim("scoped"), claim("tier"), THEIRS]);

const REQUESTS = ["token", "list", "create", "update", "rename", "list before deletes", "delete", "last list"];

const PAGE = { headers: { "content-type": "text/html" }, body: "<html>Sign in</html>" };

const FAULTS = [
  ["a 429", false, () => refusal(429)],
  ["an expired token", false, () => refusal(401)],
  ...[false, true].flatMap((lands) => [
    [`a 503 ${lands ? "after" : "before"} it lands`, lands, () => refusal(503)],
    [`a cut connection ${lands ? "after" : "before"} it lands`, lands, () => CUT],
    [`a time-out ${lands ? "after" : "before"} it lands`, lands, timeOut],
    [`HTML with 200 ${lands ? "after" : "before"} it lands`, lands, () => PAGE],
    [`HTML with 502 ${lands ? "after" : "before"} it lands`, lands, () => ({ ...PAGE, status: 502 })],
  ]),
];

// The token request carries no token that could expire; a 401 there is a wrong secret.
const CASES = REQUESTS.flatMap((request, index) => FAULTS.map((fault) => [request, ...fault, index + 1])).filter(
  ([request, fault]) => !(request === "token" && fault === "an expired token"),
);

async function run(tenant) {
  const client = tenant.client({ credentials: tenant.oauth });
  const planned = plan(target(DESIRED, { owns: ["l*", "n*", "o*", "s*", "tier"] }), await client.list());
  return apply(planned, client, { fresh: true, concurrency: 1 });
}

test("the sweep covers every request of the apply", async () => {
  const tenant = await startTenant(START);
  await run(tenant);
  expect(tenant.requests.map(({ method }) => method)).toEqual([
    "POST",
    "GET",
    "POST",
    "PATCH",
    "PATCH",
    "GET",
    "DELETE",
    "GET",
  ]);
});

test.each(CASES)(
  "when the %s meets %s, the same run converges with a true report",
  async (_request, _title, lands, fault, position) => {
    const tenant = await startTenant(START);
    const reached = [];
    tenant.intercept = async (request, pass) => {
      const fails = tenant.requests.length === position;
      const reply = (lands || !fails) && (await pass());
      if (reply && isWrite(request)) reached.push(reply.status);
      return fails ? fault(tenant) : reply;
    };
    const result = await run(tenant);
    expect(result).toMatchObject({ ok: true, diagnostics: [], changes: Array(4).fill({ status: "applied" }) });
    expect(await tenant.claims()).toEqual(END);
    expect(reached).toEqual([201, 200, 200, 204]);
  },
);

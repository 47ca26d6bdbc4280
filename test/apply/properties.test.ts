import fc from "fast-check";
import { expect, test } from "vitest";
import { apply, plan } from "../../src/index.js";
import { toDocument } from "../../src/plan/document.js";
import { reverse } from "../../src/plan/undo.js";
import { byName, claim, liveList, loadFiles, target } from "../support/claims.js";
import { startTenant } from "../support/tenant.js";

const SEED = { seed: 20_260_101, numRuns: 60 };

const claimsNamed = (...names) =>
  fc.uniqueArray(
    fc
      .record({
        name: fc.constantFrom(...names),
        value: fc.oneof(fc.constant("v"), fc.string({ minLength: 1, unit: "binary", maxLength: 5 })),
        expression: fc.boolean(),
        mode: fc.constantFrom("always", "request", "never"),
        tokenType: fc.constantFrom("AT", "IT", "BOTH"),
        scopes: fc.subarray(["x", "y", "z"]),
      })
      .chain(({ name, ...rest }) =>
        fc.constantFrom(claim(name, rest), claim(name, { ...rest, allScopes: false }), claim(name)),
      ),
    { selector: ({ name }) => name.toLowerCase() },
  );

const desiredClaims = claimsNamed("a", "A", "b", "c", "d");
const liveClaims = claimsNamed("a", "b", "B", "c", "former", "kept", "theirs");
const key = ({ name }) => name.toLowerCase();

test("any live set converges on any desired one with one write per changed claim, and undo restores it", async () => {
  const settings = fc.record({ prune: fc.boolean(), updateMethod: fc.constantFrom("patch", "put") });
  const property = fc.asyncProperty(desiredClaims, liveClaims, settings, async (desired, live, policy) => {
    const tenant = await startTenant(live);
    const client = tenant.client();
    const declared = desired.map((each) => (each.name === "d" ? { ...each, renamedFrom: "former" } : each));
    const ours = target(declared, { ...policy, owns: ["a", "b", "c", "d", "former", "kept"], protect: ["kept"] });

    const claimed = new Set(declared.flatMap((each) => [key(each), each.renamedFrom]));
    const undeclared = live.filter((each) => !claimed.has(key(each)));
    const unmanaged = undeclared.filter(({ name }) => !policy.prune || name === "kept" || name === "theirs");
    const changed = desired.filter((each) => !live.some((other) => JSON.stringify(other) === JSON.stringify(each)));

    const planned = plan(ours, await client.list());
    expect((await apply(planned, client)).ok).toBe(true);
    expect(await tenant.claims()).toEqual(byName([...desired, ...unmanaged]));
    expect(tenant.writes()).toHaveLength(changed.length + undeclared.length - unmanaged.length);
    expect(plan(ours, await client.list()).changes).toEqual([]);

    expect((await apply(reverse(planned), client)).ok).toBe(true);
    expect(await tenant.claims()).toEqual(byName(live));
  });
  await fc.assert(property, SEED);
});

test("the order of files, claims and scopes never matters", async () => {
  const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
  const reordered = (claims) =>
    fc.tuple(...claims.map((each) => shuffled(each.scopes).map((scopes) => ({ ...each, scopes })))).chain(shuffled);
  const cases = fc
    .tuple(desiredClaims, liveClaims)
    .chain(([desired, live]) =>
      fc.tuple(fc.constant(desired), fc.constant(live), reordered(desired), shuffled(live), fc.nat(4)),
    );
  const planOf = async (files, live) =>
    toDocument(plan((await loadFiles(files, { prune: true })).targets[0], liveList(live)));

  const property = fc.asyncProperty(cases, async ([desired, live, otherDesired, otherLive, cut]) => {
    const split = {
      "claims/z.json": { claims: otherDesired.slice(0, cut) },
      "claims/a/b.json": { claims: otherDesired.slice(cut) },
    };
    expect(await planOf(split, otherLive)).toEqual(await planOf({ "claims/a.json": { claims: desired } }, live));
  });
  await fc.assert(property, SEED);
});

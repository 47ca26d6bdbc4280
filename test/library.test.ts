import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { ROOT } from "./support/folder.js";

test("the library exports exactly what it promises to keep", () => {
  expect(Object.keys(library).sort()).toEqual([
    "ClaimsyncError",
    "apply",
    "createClient",
    "load",
    "plan",
    "startSandbox",
  ]);
});

const sources = readdirSync(`${ROOT}/src`, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => [name.replaceAll("\\", "/"), readFileSync(`${ROOT}/src/${name}`, "utf8")]);

test.each([
  ["only cli/ touches the process, prints, or imports cli/", /^(?!cli\/)/, /\bprocess\.|\bconsole\.|from "[./]*cli\//],
  ["plan/, tokens/ and report/ do no I/O", /^(plan|tokens|report)\//, /from "(node:|undici)/],
  ["the sandbox shares no request or paging code with the client", /^sandbox\//, /from "\.\.\/(tenant|plan)\//],
])("%s", (_rule, where, forbidden) => {
  const inScope = sources.filter(([name]) => where.test(name));
  expect(inScope.length).toBeGreaterThan(5);
  expect(inScope.filter(([, text]) => forbidden.test(text)).map(([name]) => name)).toEqual([]);
});

// Builds the library with tsc, and bundles the two programs so that they start quickly.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
// The library does not reach these; they ship inside the bundles.
for (const folder of ["cli", "report"]) rmSync(`dist/${folder}`, { recursive: true });

const { AJV_OPTIONS, PARTS, SCHEMA_NAMES, referenceOf, schemaOf } = await import("../dist/config/schema/schemas.js");

/** Ajv's own code for the files in schemas/, which saves loading and running its compiler at each start. */
function compiledValidators() {
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true, esm: true } });
  for (const name of SCHEMA_NAMES) ajv.addSchema(schemaOf(name), name);
  const parts = Object.keys(PARTS);
  return `${standaloneCode(ajv, Object.fromEntries(parts.map((part) => [part, referenceOf(part)])))}
    const validators = { ${parts} };
    export const violationsOf = (part, value) => (validators[part](value) ? [] : validators[part].errors);`;
}

/** All that is used of undici. Its index would also load fetch, WebSocket, caches and mocks. */
const LEAN_UNDICI = `
  Object.assign(require("./lib/dispatcher/dispatcher.js").prototype, {
    request: require("./lib/api/api-request.js"),
    connect: require("./lib/api/api-connect.js"),
  });
  exports.Agent = require("./lib/dispatcher/agent.js");
  Object.defineProperty(exports, "EnvHttpProxyAgent", {
    enumerable: true,
    get: () => require("./lib/dispatcher/env-http-proxy-agent.js"),
  });`;

const substitutes = {
  name: "substitutes",
  setup(bundler) {
    bundler.onLoad({ filter: /schema[\\/]validators\.ts$/ }, () => ({ contents: compiledValidators() }));
    bundler.onLoad({ filter: /node_modules[\\/]undici[\\/]index\.js$/ }, () => ({ contents: LEAN_UNDICI }));
    // undici asks for fetch's body helpers only for a FormData body, which is never sent.
    bundler.onLoad({ filter: /undici[\\/]lib[\\/]web[\\/]fetch[\\/]body\.js$/ }, () => ({ contents: "" }));
    // yaml's ES module build is the same code in a form that can be tree-shaken.
    bundler.onResolve({ filter: /^yaml$/ }, () => ({ path: resolve("node_modules/yaml/browser/index.js") }));
  },
};

const { metafile } = await build({
  entryPoints: { claimsync: "src/cli/claimsync.ts", action: "src/cli/action/action.ts" },
  outdir: "dist/bin",
  // CommonJS, because Node starts it sooner, and loads less of each built-in module for it.
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  bundle: true,
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  legalComments: "none",
  metafile: true,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename);' },
  plugins: [substitutes],
});

const bundled = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
const licences = [...bundled].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^(un)?licen[cs]e/i.test(name));
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/bin/LICENCES.txt", licences.join(`\n${"-".repeat(80)}\n`));

// The modules that the bundles swap for quicker equals. The end-to-end tests all run the bundles.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build } from "esbuild";
import { PARTS_FOLDER } from "./parts.js";
import { requireSidecar } from "./sidecars.js";

const require = createRequire(import.meta.url);

/** Imports a module of src/files without tsc, which the Action's build does not have. */
async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    define: { "import.meta.url": JSON.stringify(pathToFileURL("src/files/package.ts")) },
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

const { AJV_OPTIONS, PARTS, referenceOf, SCHEMA_NAMES, schemaOf } = await importSource("src/files/schema/schemas.ts");

export const VALIDATORS = Object.keys(PARTS).map((part) => `validator:${part}`);

/** Ajv copies the schema into its code. A property that is named "description" is an object, and stays. */
function withoutDescriptions(schema) {
  const isProse = (key, value) => key === "description" && typeof value === "string";
  return JSON.parse(JSON.stringify(schema, (key, value) => (isProse(key, value) ? undefined : value)));
}

/** Ajv's own code for a part of schemas/, which saves loading and running its compiler at each start. */
function compiledValidator(part) {
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true } });
  for (const name of SCHEMA_NAMES) ajv.addSchema(withoutDescriptions(schemaOf(name)), name);
  return standaloneCode(ajv, { validate: referenceOf(part) });
}

const VALIDATORS_MODULE = `
  const sidecars = { ${Object.keys(PARTS).map((part) => `${part}: () => ${requireSidecar(`validator:${part}`)}`)} };
  const loaded = {};
  export function violationsOf(part, value) {
    const { validate } = (loaded[part] ??= sidecars[part]());
    return validate(value) ? [] : validate.errors;
  }`;

/** Writes the bytes that a module exports to a file among the parts, and returns a module that reads them. */
function binaryModule(path) {
  const file = `${PARTS_FOLDER}/${basename(path, "-wasm.js")}.wasm`;
  mkdirSync(`dist/${PARTS_FOLDER}`, { recursive: true });
  writeFileSync(`dist/${file}`, require(path));
  return `module.exports = require("node:fs").readFileSync(__dirname + "/../${file}");`;
}

/** Of the HTTP parser's tables, those that undici's client names, as JSON. */
function usedTables(path) {
  const client = readFileSync(resolve(path, "../../dispatcher/client-h1.js"), "utf8");
  const used = Object.entries(require(path)).filter(([name]) => client.includes(`constants.${name}`));
  return JSON.stringify(Object.fromEntries(used));
}

export const substitutes = {
  name: "substitutes",
  setup(bundler) {
    bundler.onLoad({ filter: /schema[\\/]validators\.ts$/ }, () => ({ contents: VALIDATORS_MODULE }));
    bundler.onResolve({ filter: /^validator:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "validator" }));
    bundler.onLoad({ filter: /./, namespace: "validator" }, ({ path }) => ({
      contents: compiledValidator(path),
      resolveDir: ".",
    }));
    bundler.onResolve({ filter: /^undici$/ }, () => ({ path: resolve("scripts/bundle/undici.cjs") }));
    // Its HTTP parser is WebAssembly, which is quicker to read as it is than as 70 kB of Base64 in a script.
    bundler.onLoad({ filter: /llhttp(_simd)?-wasm\.js$/ }, ({ path }) => ({ contents: binaryModule(path) }));
    bundler.onLoad({ filter: /llhttp.constants\.js$/ }, ({ path }) => ({ contents: usedTables(path), loader: "json" }));
    // Never called: HTTP/2 is switched off, and fetch's body helpers are for FormData.
    bundler.onLoad({ filter: /undici.lib.(dispatcher.client-h2|web.fetch.body)\.js$/ }, () => ({ contents: "" }));
    // Only for subcommands that are programs of their own, and it would load five more of Node's modules.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander/.test(importer) ? { path: "child_process", namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    // yaml's ES module build is the same code in a form that can be tree-shaken.
    bundler.onResolve({ filter: /^yaml$/ }, () => ({ path: resolve("node_modules/yaml/browser/index.js") }));
  },
};

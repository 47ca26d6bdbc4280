// Code that most runs never call, but that cannot wait for an `import()`. It shares no state with the rest, so it is
// bundled into files of its own among the parts, each loaded at its first call.
import { PARTS_FOLDER } from "./parts.js";

/** By package: the functions that the source takes from it. `default` lists those of its default export. */
const PACKAGES = {
  picomatch: { default: ["scan", "makeRe"] },
  "fast-json-patch": { default: ["compare"] },
  "jsonc-parser": { named: ["visit", "printParseErrorCode"] },
};

const fileOf = (name) => `${PARTS_FOLDER}/${name.replace(/\W+/g, "-")}`;

/** The code that loads a sidecar. */
export const requireSidecar = (name) => `require("../${fileOf(name)}.cjs")`;

export function sidecarEntryPoints(virtual) {
  const packages = Object.keys(PACKAGES).map((name) => [fileOf(name), `used:${name}`]);
  return Object.fromEntries([...packages, ...virtual.map((name) => [fileOf(name), name])]);
}

/** What a package's sidecar holds. */
function usedOf(name) {
  return `export { ${PACKAGES[name].named ?? "default"} } from "${name}";`;
}

/** What the source gets in the package's place. */
function stubOf(name) {
  const { default: members, named } = PACKAGES[name];
  const call = (path) => `(...given) => ${requireSidecar(name)}.${path}(...given)`;
  if (named) return named.map((each) => `export const ${each} = ${call(each)};`).join("");
  return `export default { ${members.map((each) => `${each}: ${call(`default.${each}`)}`)} };`;
}

export const sidecars = {
  name: "sidecars",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^\\.\\./${PARTS_FOLDER}/[\\w-]+\\.cjs$`) }, ({ path }) => ({
      path,
      external: true,
    }));
    bundler.onResolve({ filter: /^used:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "used" }));
    bundler.onLoad({ filter: /./, namespace: "used" }, ({ path }) => ({ contents: usedOf(path), resolveDir: "." }));
    bundler.onResolve({ filter: new RegExp(`^(${Object.keys(PACKAGES).join("|")})$`) }, ({ path, importer }) =>
      importer.endsWith(".ts") ? { path, namespace: "sidecar" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "sidecar" }, ({ path }) => ({ contents: stubOf(path) }));
  },
};

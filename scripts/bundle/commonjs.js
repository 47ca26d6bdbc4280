// Node starts CommonJS sooner than ES modules, and loads less of each built-in module for it.
import { transform } from "esbuild";

/** By the expression that is replaced: the name that takes its place, and that name's value. */
const STAND_INS = {
  "import.meta.url": ["bundleUrl", 'require("node:url").pathToFileURL(__filename)'],
  // The first use of `performance` loads perf_hooks, which nothing else needs. Both clocks are monotonic.
  "performance.now": ["bundleNow", "() => process.uptime() * 1000"],
};

/** esbuild ends an ES module with one such list. */
const EXPORT_LIST = /(?<=\n)export \{([^}]*)\};\n$/;

/** As plain values, since esbuild's getters would run at each use. No export is ever assigned again. */
function withPlainExports(text) {
  return text.replace(
    EXPORT_LIST,
    (_all, list) => `module.exports = {${list.replace(/(\S+) as ([\w$]+)/g, "$2: $1")}};`,
  );
}

/** One file of a bundle, minified. */
export async function asCommonJs(text) {
  const used = Object.entries(STAND_INS).filter(([expression]) => text.includes(expression));
  const { code } = await transform(withPlainExports(text), {
    format: "cjs",
    target: "node20",
    minify: true,
    lineLimit: 500,
    supported: { "dynamic-import": false },
    define: Object.fromEntries(used.map(([expression, [name]]) => [expression, name])),
    banner: ['"use strict";', ...used.map(([, [name, value]]) => `const ${name} = ${value};`)].join(" "),
  });
  return code;
}

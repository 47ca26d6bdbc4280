import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

/** Fits V8 to a run that lasts a moment. These settings hold for a whole process, so the library never makes them. */
export function tuneForShortRun(): void {
  // First, because Node's own modules lose their code caches at any change of flags.
  createRequire(import.meta.url)("node:http");

  // V8 would optimise undici's WebAssembly parser in the background, and the process could not exit until it was done.
  setFlagsFromString("--liftoff-only");

  // Node 20 optimises whatever has run for a few milliseconds, and on two cores the compiler's threads then hold up
  // each garbage collection. Later releases wait longer by themselves, and would complain of this flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");

  // Left to itself, Node would end by taking its heap apart. Added this late, it follows every other listener.
  process.once("beforeExit", () => process.once("exit", () => process.exit()));
}

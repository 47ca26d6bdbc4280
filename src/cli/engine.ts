import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

/** Fits V8 to a run that lasts a moment. These settings hold for a whole process, so the library never makes them. */
export function tuneForShortRun(): void {
  // First, because Node's own modules lose their code caches at any change of flags.
  createRequire(import.meta.url)("node:http");

  // V8 would optimise undici's WebAssembly parser in the background, and the process could not exit until it was done.
  setFlagsFromString("--liftoff-only");

  // For the release on which they were measured. A V8 that lacks a flag complains of it, as Node 22's does of the first.
  if (process.versions.node.startsWith("20.")) {
    // It would optimise whatever has run for a few milliseconds, which costs more than it saves.
    setFlagsFromString("--interrupt-budget=1000000");
    // Each small garbage collection would wait for its helper threads, and for long on a busy machine.
    setFlagsFromString("--no-parallel-scavenge");
  }

  // Left to itself, Node would end by taking its heap apart. Added this late, it follows every other listener.
  process.once("beforeExit", () => process.once("exit", () => process.exit()));
}

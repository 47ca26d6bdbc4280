#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { run } from "./run.js";
import { surviveClosedPipes } from "./terminal.js";

// V8 would optimise undici's WebAssembly parser in the background, and the process could not exit until it was done.
setFlagsFromString("--liftoff-only");
surviveClosedPipes();

// Stays 1 should the event loop ever run dry before the command has ended.
process.exitCode = 1;
void run(process.argv.slice(2)).then((finished) => {
  process.exitCode = finished?.exitCode ?? 0;
});

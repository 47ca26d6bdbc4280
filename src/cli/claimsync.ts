#!/usr/bin/env node
import { run } from "./run.js";
import { surviveClosedPipes } from "./terminal.js";

surviveClosedPipes();

// Stays 1 should the event loop ever run dry before the command has ended.
process.exitCode = 1;
void run(process.argv.slice(2)).then((finished) => {
  process.exitCode = finished?.exitCode ?? 0;
});

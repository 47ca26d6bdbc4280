import type { Sandbox, SandboxOptions } from "./sandbox.js";

/** Serves a local tenant on loopback. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  // Imported on demand, so that other runs do not load a server.
  const { serve } = await import("./server.js");
  return serve(options);
}

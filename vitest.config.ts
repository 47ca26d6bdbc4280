import { defineConfig } from "vitest/config";

export default defineConfig({
  // No test measures time. This only has to outlast starting the CLI some dozens of times on a busy machine.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});

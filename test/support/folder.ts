import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");

/** A temporary folder that is removed after the test. A value that is neither text nor bytes is written as JSON. */
export function folder(files = {}, copyOf?: string) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "claimsync-")));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  if (copyOf) cpSync(join(ROOT, copyOf), path, { recursive: true, filter: (from) => !from.endsWith(".claimsync") });
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      writeFileSync(join(path, name), isRaw ? content : JSON.stringify(content, null, 2));
    }
  };
  write(files);
  const read = (name) => readFileSync(join(path, name), "utf8");
  return { path, write, read, json: (name) => JSON.parse(read(name)), at: (name) => join(path, name) };
}

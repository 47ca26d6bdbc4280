// Installs the dependencies when they are missing, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isMissing = (name) => !existsSync(`node_modules/${name}/package.json`);

if (Object.keys({ ...dependencies, ...devDependencies }).some(isMissing)) {
  // The flags undo what an outer npm may have put in the environment. Its output goes to stderr, for `npm pack --json`.
  const flags = "--include=dev --global=false --dry-run=false --ignore-scripts --no-audit --no-fund";
  execSync(`npm ci ${flags}`, { stdio: ["ignore", 2, 2] });
}

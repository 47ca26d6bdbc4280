import { join, resolve } from "node:path";
import { failure } from "../claim/error.js";
import { listOf, quote } from "../claim/text.js";
import { PROJECT_FILE, splitPattern } from "./find-files.js";
import { fileRef, isGitRoot, namesIn, realPathOf, upwards } from "./paths.js";

/**
 * The project file that governs some paths: the nearest above them, or else the working folder's. It is looked for
 * even when the user names single files, so that `owns` and `protect` cannot be bypassed by accident.
 */
export function locateProject(cwd: string, paths: readonly string[]): string | undefined {
  if (paths.length === 0) return nearestProject(cwd);
  const projects = new Map<string | undefined, string | undefined>();
  for (const path of paths) {
    const { start } = splitPattern(cwd, path);
    const project = nearestProject(start) ?? nearestProject(realPathOf(start)) ?? nearestProject(cwd);
    projects.set(project && realPathOf(project), project);
  }
  if (projects.size > 1) {
    const names = [...projects.values()].map((project) => (project ? quote(fileRef(cwd, project).name) : "none"));
    const message = `The paths lie in different projects (${listOf(names, "and")}). Run the command once for each.`;
    throw failure("several-projects", message);
  }
  return [...projects.values()][0];
}

export function nearestProject(start: string): string | undefined {
  for (const folder of upwards(resolve(start))) {
    const [name, second] = namesIn(folder).filter((each) => PROJECT_FILE.test(each));
    if (name && second) {
      throw failure("several-projects", `${quote(folder)} holds both ${name} and ${second}. Keep one.`);
    }
    if (name) return join(folder, name);
    if (isGitRoot(folder)) break;
  }
  return undefined;
}

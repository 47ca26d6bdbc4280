import { dirname } from "node:path";
import { type Diagnostic, error, notice, startOf } from "../claim/diagnostic.js";
import { quote } from "../claim/text.js";
import { CLAIM_FILES, type FoundFile, findFiles, type Pattern, splitPattern } from "./find-files.js";
import { nearestProject } from "./locate-project.js";
import { fileRef, gitRootOf, isInside, realPathOf, statOf } from "./paths.js";
import type { Project, ProjectTarget } from "./project.js";

export interface Selection {
  readonly files: readonly FoundFile[];
  /** Names something of the project that the path arguments leave out. */
  readonly leftOut?: string;
}

/** The path arguments as patterns. None when there are none, or when one stands for the whole project. */
export function typedPatterns(project: Project, cwd: string, paths: readonly string[]): Pattern[] {
  const whole = project.file ? [project.file.path, project.folder].map(realPathOf) : [];
  const starts = paths.map((text) => ({ text, ...splitPattern(cwd, text) }));
  if (starts.some(({ start, glob }) => !glob && whole.includes(realPathOf(start)))) return [];
  return starts.map(({ text, start }) => ({ text, base: cwd, boundary: boundaryOf(start, project) }));
}

/** A user may type a path anywhere, but the links found there must stay in its own repository or folder. */
function boundaryOf(start: string, project: Project): string {
  const root = gitRootOf(dirname(start)) ?? (isInside(project.folder, start) ? project.folder : undefined);
  if (root) return realPathOf(root);
  return statOf(start)?.isDirectory() ? realPathOf(start) : dirname(realPathOf(start));
}

/** Returns what tells each target's files. Problems that concern every target go into `shared`. */
export function fileSelector(
  project: Project,
  cwd: string,
  typed: readonly Pattern[],
  shared: Diagnostic[],
): (target: ProjectTarget, diagnostics: Diagnostic[]) => Selection {
  const find = (patterns: readonly Pattern[], into: Diagnostic[]): FoundFile[] =>
    findFiles(patterns, CLAIM_FILES, cwd, into);
  const common = find(typed.length > 0 ? typed : project.files, shared);
  shared.push(...bypassedProject(project, typed, common, cwd));

  // Every target's files count here, chosen or not: what is meant for dev alone must never reach prod.
  const missing: Diagnostic[] = [];
  const projectFiles = typed.length > 0 ? find(project.files, missing) : common;
  const searches = new Map(
    project.targets.map((target) => {
      const problems: Diagnostic[] = [];
      return [target, { own: find(target.files, problems), problems }];
    }),
  );
  const targetPaths = realPaths([...searches.values()].flatMap(({ own }) => own));
  const isForTarget = ({ realPath }: FoundFile): boolean => targetPaths.has(realPath);
  for (const file of projectFiles.filter(isForTarget)) {
    const message = `This file is reached by both the project's "files" and a target's, so every target would get it. Move it out of the project's.`;
    shared.push(error("file-overlap", message, startOf(file.name)));
  }

  const leftOut = findLeftOut(project, projectFiles, realPaths(common), missing);
  return (target, diagnostics) => {
    const { own = [], problems = [] } = searches.get(target) ?? {};
    diagnostics.push(...problems);
    const ownPaths = realPaths(own);
    for (const file of typed.length > 0 ? common.filter(isForTarget) : []) {
      if (ownPaths.has(file.realPath)) continue;
      diagnostics.push(notice("other-target", `${quote(file.name)} belongs to another target, and is left out here.`));
    }
    return { files: [...common.filter((file) => !isForTarget(file)), ...own], leftOut };
  };
}

function realPaths(files: readonly FoundFile[]): Set<string> {
  return new Set(files.map(({ realPath }) => realPath));
}

function findLeftOut(
  project: Project,
  projectFiles: readonly FoundFile[],
  read: ReadonlySet<string>,
  missing: readonly Diagnostic[],
): string | undefined {
  const skipped = projectFiles.filter(({ realPath }) => !read.has(realPath));
  // Without a project file, ./claims only counts when the paths name a part of it.
  if (skipped[0] && (project.file || skipped.length < projectFiles.length)) return quote(skipped[0].name);
  const isDefault = project.files.some(({ ifEmpty }) => ifEmpty);
  return missing.length > 0 && !isDefault ? `a part of the project's "files" that cannot be found` : undefined;
}

/** A folder above a project would otherwise read that project's claims without its `owns` and `protect`. */
function bypassedProject(
  project: Project,
  typed: readonly Pattern[],
  files: readonly FoundFile[],
  cwd: string,
): Diagnostic[] {
  if (project.file && typed.length === 0) return [];
  const starts = typed.map(({ base, text }) => splitPattern(base, text).start);
  for (const folder of new Set(files.map(({ path }) => dirname(path)))) {
    const found = nearestProject(folder);
    const isBelow = (start: string): boolean => found !== undefined && isInside(start, dirname(dirname(found)));
    if (!found || (project.file && (found === project.file.path || !starts.some(isBelow)))) continue;
    const message = `The path holds the project ${quote(fileRef(cwd, found).name)}, whose rules would be bypassed. Name that project, or its folder.`;
    return [error("several-projects", message)];
  }
  return [];
}

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { ROOT } from "./support/folder.js";

/** From the top down. docs/architecture.md says what each is for. */
const FLOORS = [
  ["cli"],
  ["index.ts"],
  ["run"],
  ["apply", "report"],
  ["tenant", "sandbox"],
  ["auth", "config"],
  ["plan", "tokens", "files"],
  ["claim"],
  ["diagnostics"],
];

const filesIn = (folder) =>
  readdirSync(`${ROOT}/${folder}`, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => name.replaceAll("\\", "/"));
const roomOf = (path) => path.split("/")[0];
const floorOf = (room) => FLOORS.findIndex((rooms) => rooms.includes(room));

const sources = filesIn("src").map((path) => {
  const text = readFileSync(`${ROOT}/src/${path}`, "utf8");
  const imports = [...text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)].map(
    ([, name]) => `${posix.join(posix.dirname(path), name)}.ts`,
  );
  return { path, room: roomOf(path), text, imports };
});
const edges = sources.flatMap(({ path, room, imports }) =>
  imports.filter((to) => roomOf(to) !== room).map((to) => ({ path, room, to: roomOf(to) })),
);

test("a folder imports only from the floors below its own", () => {
  expect([...new Set(sources.map(({ room }) => room))].sort()).toEqual(FLOORS.flat().sort());
  expect(edges.length).toBeGreaterThan(100);
  expect(edges.filter(({ room, to }) => floorOf(to) <= floorOf(room))).toEqual([]);
});

test.each([
  ["files/ knows no claim", /^files\//, ["claim"]],
  ["the sandbox shares no request or paging code with the client", /^sandbox\//, ["plan"]],
  [
    "the Action does its job through the library's exports",
    /^cli\/action\//,
    ["run", "apply", "report", "plan", "config"],
  ],
])("%s", (_rule, where, forbidden) => {
  const inScope = edges.filter(({ path }) => where.test(path));
  expect(inScope.length).toBeGreaterThan(2);
  expect(inScope.filter(({ to }) => forbidden.includes(to))).toEqual([]);
});

test.each([
  ["only cli/ touches the process or prints", /^(?!cli\/)/, /\bprocess\.|\bconsole\./],
  ["the pure folders do no I/O", /^(plan|tokens|report|claim|diagnostics)\//, /from "(node:|undici)/],
  ["no export can be assigned again, which the bundles would not see", /./, /^export (let|var) /m],
])("%s", (_rule, where, forbidden) => {
  const inScope = sources.filter(({ path }) => where.test(path));
  expect(inScope.length).toBeGreaterThan(5);
  expect(inScope.filter(({ text }) => forbidden.test(text)).map(({ path }) => path)).toEqual([]);
});

test("no folder holds over a quarter of the source, or over 13 loose files", () => {
  const size = (files) => files.reduce((sum, { text }) => sum + text.length, 0);
  const isLarge = (room) => size(sources.filter((each) => each.room === room)) > size(sources) / 4;
  expect(FLOORS.flat().filter(isLarge)).toEqual([]);
  const folders = sources.map(({ path }) => posix.dirname(path));
  expect(folders.filter((folder) => folders.filter((each) => each === folder).length > 13)).toEqual([]);
});

test("test/ has a folder for each of src/, and beside those only its own few", () => {
  const folders = new Set(
    filesIn("test")
      .filter((path) => path.includes("/"))
      .map(roomOf),
  );
  const expected = [...FLOORS.flat().filter((room) => room !== "index.ts"), "e2e", "formats", "support"];
  expect([...folders].sort()).toEqual(expected.sort());
});

test("the commands that the Action runs take their jobs from among the library's exports", () => {
  const commands = sources.filter(({ path }) => /^cli\/commands\/\w+\/(validate|test|plan|apply|drift)\./.test(path));
  const jobs = commands.flatMap(({ text }) =>
    [...text.matchAll(/\{ (\w+) \} = await import/g)].map(([, name]) => name),
  );
  expect([jobs.length, jobs.filter((name) => !(name in library))]).toEqual([5, []]);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { claim } from "../support/claims.js";
import { launch } from "../support/cli.js";
import { folder, ROOT } from "../support/folder.js";
import { serve } from "../support/server.js";
import { startTenant } from "../support/tenant.js";

const action = parse(readFileSync(`${ROOT}/action.yml`, "utf8"));

async function setUp(comments = []) {
  const tenant = await startTenant();
  const workspace = folder({ "infra/claims/a.json": [claim("a")], "event.json": { pull_request: { number: 7 } } });
  const github = await serve(({ method, path, body, headers }) => {
    if (headers.authorization !== "Bearer github-token" || path === "/user") return { status: 403 };
    const page = Number(/&page=(\d+)/.exec(path)?.[1]);
    if (method === "GET") return { body: comments.slice((page - 1) * 100, page * 100) };
    if (method === "POST" && path === "/repos/o/r/issues/7/comments")
      comments.push({ id: comments.length + 1, user: { type: "Bot" }, ...body });
    else
      Object.assign(
        comments.find(({ id }) => path === `/repos/o/r/issues/comments/${id}`),
        body,
      );
    return { body: {} };
  });

  /** Runs action.yml's own steps as the runner would. */
  const run = async (given) => {
    const defaults = Object.fromEntries(Object.entries(action.inputs).map(([name, input]) => [name, input.default]));
    const inputs = { ...defaults, "github-token": "github-token", "working-directory": "infra", ...given };
    const fill = (text) => text.replace(/\$\{\{ inputs\.([\w-]+) \}\}/g, (_match, name) => inputs[name]);
    workspace.write({ output: "", summary: "" });
    let result = {};
    for (const step of action.runs.steps) {
      const env = {
        ...tenant.env,
        ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)])),
        GITHUB_ACTIONS: "true",
        GITHUB_ACTION_PATH: ROOT,
        GITHUB_WORKSPACE: workspace.path,
        GITHUB_API_URL: github.url,
        GITHUB_REPOSITORY: "o/r",
        GITHUB_EVENT_PATH: workspace.at("event.json"),
        GITHUB_OUTPUT: workspace.at("output"),
        GITHUB_STEP_SUMMARY: workspace.at("summary"),
      };
      result = await launch("bash", ["--norc", "-e", "-c", step.run], {
        cwd: workspace.at(fill(step["working-directory"] ?? ".")),
        env,
      }).done;
    }
    const outputs = Object.fromEntries(
      [...workspace.read("output").matchAll(/^([\w-]+)(?:=(.*)|<<(.*)\n([\s\S]*?)\n\3)$/gm)].map((match) => [
        match[1],
        match[2] ?? match[4],
      ]),
    );
    return { ...result, outputs, summary: workspace.read("summary") };
  };
  return { tenant, workspace, comments, run };
}

test("the Action plans, applies the saved plan, and fails on drift", async () => {
  const { tenant, comments, run } = await setUp();
  const planned = await run({ "plan-file": "my plan.json" });
  expect(planned).toMatchObject({
    code: 0,
    outputs: { "exit-code": "0", changes: "true", create: "1", update: "0", delete: "0" },
  });
  expect(Object.keys(planned.outputs)).toEqual(Object.keys(action.outputs));
  expect(planned.summary).toBe(`${planned.outputs.report}\n`);
  expect(comments).toMatchObject([{ body: expect.stringContaining("Plan: 1 to create") }]);

  expect((await run({ command: "apply", "plan-file": "my plan.json", comment: "false" })).code).toBe(0);
  expect(await tenant.claims()).toEqual([claim("a")]);
  expect((await run({})).outputs.changes).toBe("false");
  expect(comments).toMatchObject([{ body: expect.stringContaining("No changes.") }]);

  await tenant.remove("a");
  expect(await run({ command: "drift" })).toMatchObject({ code: 2, outputs: { "exit-code": "2", changes: "true" } });
});

test("it finds its comment on a later page, and leaves a person's copy of it alone", async () => {
  const { comments, run } = await setUp(
    Array.from({ length: 120 }, (_, index) => ({ id: index + 1, body: "Looks good." })),
  );
  await run({});
  const copy = { body: comments[120].body, user: { type: "User", login: "someone" } };
  Object.assign(comments[0], copy);
  await run({ command: "apply", comment: "false" });
  await run({});
  expect(comments).toHaveLength(121);
  expect([comments[0].body, comments[120].body]).toEqual([copy.body, expect.stringContaining("No changes.")]);
});

test("a mistake becomes an annotation with its path from the repository's root, and is in the comment", async () => {
  const { workspace, comments, run } = await setUp();
  workspace.write({ "infra/claims/b.yaml": "name: b\nvalue: v\nmode: x" });
  expect(await run({})).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("::error file=infra/claims/b.yaml,line=3,col=7,title=invalid-value::"),
  });
  expect(comments[0].body).toContain("### claimsync plan failed");
});

test("inputs reach the shell through variables only, and stay text", async () => {
  for (const step of action.runs.steps) expect(step.run).not.toContain("${{");
  const { workspace, run } = await setUp();
  workspace.write({ "infra/claims/a.json": [claim("a", { value: "${{ vars.text }}" })] });
  expect((await run({ args: "--var 'text=$(echo no); `x` *'" })).outputs.report).toContain("$(echo no); `x` *");
  expect((await run({ command: "plan; true" })).code).toBe(1);
});

test("a comment that cannot be posted is a warning", async () => {
  const { run } = await setUp();
  expect(await run({ "github-token": "read-only" })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^::warning title=comment-failed::.*403/),
  });
});

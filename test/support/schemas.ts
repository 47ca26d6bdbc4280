import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect } from "vitest";
import { parseAllDocuments } from "yaml";
import { ROOT } from "./folder.js";

export const readSchema = (name) => JSON.parse(readFileSync(`${ROOT}/schemas/${name}.schema.json`, "utf8"));

/** As an editor checks a file: plain YAML, and none of our reader's leniency. */
export function expectSchemaAccepts(name, text) {
  const validate = new Ajv({ strictTypes: false }).compile(readSchema(name));
  for (const document of parseAllDocuments(text))
    expect(validate(document.toJS()), JSON.stringify(validate.errors)).toBe(true);
}

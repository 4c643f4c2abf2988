// The examples in the docs.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./tools.js";

export const PAGES = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`)].filter((page) => page.endsWith(".md"));

/** Every fenced block, as { page, language, name, code }. A block is named by the word after its language. */
export const BLOCKS = PAGES.flatMap((page) => {
  const blocks = fs.readFileSync(path.join(ROOT, page), "utf8").matchAll(/^(`{3,})(\w+) ?(.*)\n([^]*?)^\1$/gm);
  return [...blocks].map(([, , language, name, code]) => ({ page, language, name, code }));
});

/** The folder in which a task's tests leave a file for each example that they take. */
export const TAKEN = process.env.PERIGEE_TAKEN_EXAMPLES && path.resolve(ROOT, process.env.PERIGEE_TAKEN_EXAMPLES);

/** The code of a named block. Call it inside the test that runs the code. */
export function example(name) {
  const blocks = BLOCKS.filter((it) => it.name === name);
  assert.equal(blocks.length, 1, `the docs must have one example named ${name}`);
  if (TAKEN) fs.writeFileSync(path.join(TAKEN, name), "");
  return blocks[0].code;
}

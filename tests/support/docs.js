// The examples in the docs.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./tools.js";

export const PAGES = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`)].filter((page) => page.endsWith(".md"));

/** Every fenced block, as { page, language, name, code }. A block is named by the word after its language. */
export const BLOCKS = PAGES.flatMap((page) => {
  const blocks = fs.readFileSync(path.join(ROOT, page), "utf8").matchAll(/^(`{3,})(\w+) ?(.*)\n([^]*?)^\1$/gm);
  return [...blocks].map(([, , language, name, code]) => ({ page, language, name, code }));
});

export function example(name) {
  const block = BLOCKS.find((it) => it.name === name);
  if (!block) throw new Error(`the docs have no example named ${name}`);
  return block.code;
}

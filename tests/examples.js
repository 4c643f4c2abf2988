// Runs after a task's other tests have passed, and fails if they left out an example of the docs.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { BLOCKS, TAKEN } from "./support/docs.js";

/** The examples that need an outside program. All others are for `cargo xtask test`. */
const FOR_JUDGES = [
  "tasks",
  "LCDd.conf", "lcd4linux.conf", "pyserial", "simulate", "pyserial-url", "simulated.py",
  "readValues",
  "main.ts", "Display.tsx", "vite.config.js",
  "load-perigee.js", "mkdocs.yml", "superfences.yml", "book.toml", "conf.py", "page.rst", "CodeBlock.js", "config.mjs",
];

/** A diagram is no example, and what follows the word `perigee` is options. */
const isNamedExample = ({ language, name }) => name && name !== "diagram" && language !== "perigee";

test("every block is run by some test", () => {
  const names = BLOCKS.filter(isNamedExample).map((block) => block.name);
  const isJudging = process.env.PERIGEE_SUITE === "judges";
  const due = isJudging ? FOR_JUDGES : names.filter((name) => !FOR_JUDGES.includes(name));
  const taken = fs.readdirSync(TAKEN);
  assert.deepEqual(due.filter((name) => !taken.includes(name)), []);
});

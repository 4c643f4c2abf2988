// The readers of programs and dumps, judged by the real compilers and tools.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { generators } from "../support/programs.js";
import { PERIGEE, bytesOf, python, run, scratch } from "../support/tools.js";

const PROGRAMS = Number(process.env.PROGRAMS ?? 150);
const folder = scratch();

const JUDGES = {
  c(input) {
    const built = spawnSync("gcc", ["-w", "-x", "c", "-", "-o", "program"], { input, cwd: folder });
    return built.status === 0 ? spawnSync(path.join(folder, "program")) : built;
  },
  python: (input) => spawnSync(python(), ["-S", "-E", "-X", "utf8", "-"], { input }),
  shell: (input) => spawnSync("bash", ["-s"], { input, cwd: folder, env: { ...process.env, LC_ALL: "C.UTF-8" } }),
};

for (const [language, judge] of Object.entries(JUDGES)) {
  test(`random programs give the real bytes or are refused: ${language}`, (t) => {
    const generate = generators(Number(process.env.SEED ?? 1))[language];
    let agreed = 0;
    for (let count = 0; count < PROGRAMS; count++) {
      const input = generate();
      const ours = spawnSync(PERIGEE, ["export", "--model", "LK202-25", "--to", "bytes"], { input });
      if (ours.status !== 0) {
        assert.match(String(ours.stderr), /line \d+, column \d+.*perigee simulate/, input);
        continue;
      }
      assert.equal(ours.stdout.toString("hex"), judge(input).stdout.toString("hex"), input);
      agreed++;
    }
    t.diagnostic(`${agreed} of ${PROGRAMS} were read, and the rest refused`);
    assert.ok(agreed > PROGRAMS / 3);
  });
}

test("the usual tools' dumps read as the bytes that they were made from", () => {
  const bytes = Buffer.from(`\xFE\x58${"ab".repeat(40)}12 34 \xFE\x47\x01\x02|>end`, "latin1");
  const cwd = scratch({ data: bytes });
  for (const tool of ["xxd", "xxd -p", "xxd -i", "xxd -g1 -c24", "hexdump", "hexdump -C", "od", "od -x", "od -tx1", "od -Ax -tx1z", "od -An -v -tx1", "cat"]) {
    assert.deepEqual(bytesOf("LK202-25", run("sh", ["-c", `${tool} data`], { cwd, encoding: "buffer" })), bytes, tool);
  }
});

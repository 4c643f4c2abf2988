// The `perigee` command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ptyDisplay } from "./support/pty.js";
import { PERIGEE, ROOT, bytesOf, rowsOf, run, scratch, stateAfter } from "./support/tools.js";

const perigee = (words, input) => spawnSync(PERIGEE, words.split(" "), { input, encoding: "utf8" });
const fixture = (name) => fs.readFileSync(path.join(ROOT, "tests/fixtures", name));

test("run prints the screen; warnings fail it only when asked to", () => {
  const { status, stdout, stderr } = perigee("run --model lk162-12", 'clear\n"Hi"\nhex FE 89');
  assert.equal(status, 0);
  assert.match(stdout, /^┌─{16}┐\n│Hi {14}│\n/);
  assert.match(stderr, /^warning: line 3, byte 4: FE 89 is not a command/);
  assert.equal(perigee("run --model LK162-12 --deny-warnings", "hex FE").status, 3);
  assert.equal(perigee("run --model LK162-12 --deny-warnings", "clear").status, 0);
  assert.equal(run(PERIGEE, ["run", "-m", "VK202-25", "--output", "png"], { input: Buffer.alloc(0), encoding: "buffer" }).subarray(1, 4).toString(), "PNG");
});

test("unreadable input names the place and the remedy", () => {
  for (const [words, input, message] of [
    ["run -m LK162-12", "clear\n  goto 1 3", /standard input: line 2, column 10: expected row \(1 to 2\).*\n.*\n {11}\^/],
    ["run -m LK162-12", "48 49", /add --input hex or --input decimal/],
    ["run -m LK162-12", "Greetings", /--input bytes/],
    ["run -m LK162-12 --colour FA", "", /comes in YG GW WB IY R, not FA/],
    ["run -m LK162-12 missing.txt", "", /cannot open missing.txt/],
    ["run -m LK162", "", /similar value exists/],
    [`pty -m LK162-12 --link ${ROOT}/README.md`, "", /already exists/],
    [`pty -m LK162-12 --link ${scratch()}/a --record ${scratch({ kept: "x" })}/kept`, "", /kept already exists/],
    ["run -m LK162-12", 'char s[] = "\\xFE\\x58Data";', /line 1, column 12: in C, \\x takes every hex digit/],
    ["run -m LK162-12", '{"format": "perigee-profile/1"}', /this is a profile/],
    [`pty -m LK202-25 --link ${scratch()}/a --memory ${ROOT}/tests/fixtures/memory-1.txt`, "", /line 2: expected “model LK202-25”/],
  ]) {
    const { status, stderr } = perigee(words, input);
    assert.notEqual(status, 0, words);
    assert.match(stderr, message);
  }
});

test("decode gives a script for the same bytes", () => {
  const bytes = Buffer.from('\xFE\x58"Hi"\xFE\x47\x03\x02\xFE\x47\x63\x01\xFE\x39', "latin1");
  const { stdout } = perigee("decode -m LK202-25", bytes);
  assert.equal(stdout, 'clear\n"\\"Hi\\""\ngoto 3 2\nhex FE 47 63 01\nhex FE 39\n');
  assert.deepEqual(bytesOf("LK202-25", stdout), bytes);
});

test("export warns, and says what it leaves out", () => {
  const { stdout, stderr } = perigee("export -m LK162-12 --to hex", "wait 1s\nhex FE 39 99");
  assert.equal(stdout.trim(), "FE 39 99");
  assert.match(stderr, /not a baud code[^]*left out/);
  const program = perigee("export -m LK204-7T-1U --to python", "baud 2400\nremember on");
  assert.match(program.stderr, /left out: this rate depends on the crystal/);
  assert.match(program.stdout, /# A command is left out[^]*lcd_remember\(LCD_OFF\)/);
});

test("the first versions of scripts, captures and memory files still open", async (t) => {
  const script = stateAfter("LK202-25", fixture("script-1.perigee"));
  assert.deepEqual([rowsOf(script), script.replies, script.i2c_reads], [["Version 21° ①A", "one"], [0x42], [0x08]]);
  assert.deepEqual(rowsOf(stateAfter("LK202-25", fixture("capture-1.perigee"))), ["Captured", "in two parts"]);
  const memory = path.join(scratch({ memory: fixture("memory-1.txt") }), "memory");
  assert.deepEqual(rowsOf(await (await ptyDisplay(t, "LK162-12", { args: ["--memory", memory] })).stop()), ["Kept", "in version 1"]);
});

test("models marks what is inferred, and there are completions", () => {
  assert.match(perigee("models").stdout, /LK404-55 +0A +40x4 .* manual[^]*LK402-25 .* inferred/);
  assert.match(perigee("completions zsh").stdout, /LK202-25-USB/);
});

test("a bay insert's trade name leads to its model, and an unknown series is not guessed", () => {
  const models = ["MX212", "mx320", "MX412", "MX510"].map((name) => stateAfter(name, "clear").model);
  assert.deepEqual(models, ["LK202-24-USB", "VK202-24-USB", "LK204-24-USB", "VK204-24-USB"]);
  assert.throws(() => stateAfter("MX610", ""), /PK202-24-USB, which Perigee knows only by name/);
  for (const name of ["MX112", "MX41", "MX4123"]) assert.throws(() => stateAfter(name, ""), /invalid value/);
});

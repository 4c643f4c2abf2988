// The `perigee` command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { ptyDisplay } from "./support/pty.js";
import { PERIGEE, ROOT, bytesOf, eventually, rowsOf, run, scratch, start, stateAfter } from "./support/tools.js";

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

test("the usual tools' dumps read as the bytes that they were made from", () => {
  const bytes = Buffer.from(`\xFE\x58${"ab".repeat(40)}12 34 \xFE\x47\x01\x02|>end`, "latin1");
  const cwd = scratch({ data: bytes });
  for (const tool of ["xxd", "xxd -p", "xxd -i", "xxd -g1 -c24", "hexdump", "hexdump -C", "od", "od -x", "od -tx1", "od -Ax -tx1z", "od -An -v -tx1", "cat"]) {
    assert.deepEqual(bytesOf("LK202-25", run("sh", ["-c", `${tool} data`], { cwd, encoding: "buffer" })), bytes, tool);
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

test("piped, pty is quiet until a signal, garbles a wrong rate, and records its timing", async (t) => {
  const cwd = scratch();
  const child = start(t, PERIGEE, ["pty", "-m", "LK162-12", "--link", "lcd", "--record", "capture"], { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await eventually(() => fs.statSync(path.join(cwd, "lcd")));
  run("sh", ["-c", "printf '\\376XHi' > lcd; sleep 0.5; stty 9600 < lcd; printf U > lcd"], { cwd });
  assert.equal(output, "");
  await child.stop("SIGINT");
  assert.match(output, /│Hifθ +│/);
  assert.deepEqual(fs.readdirSync(cwd), ["capture"]);
  assert.match(fs.readFileSync(path.join(cwd, "capture"), "utf8"), /^format perigee-capture\/1\nmodel LK162-12\n[^]*clear\n"Hi"\nwait \d+m?s\n"fθ"\n$/);
});

test("on a terminal, pty draws in colour, takes keys and shows warnings", async (t) => {
  const cwd = scratch();
  const child = start(t, "script", ["-qec", `stty cols 130 rows 40; ${PERIGEE} pty -m LK204-7T-1U --link lcd`, "/dev/null"], { cwd, env: { ...process.env, NO_COLOR: "" } });
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  await eventually(() => assert.ok(screen.includes("[38;2;23;38;18m") && screen.includes("▀")));
  fs.writeFileSync(path.join(cwd, "lcd"), Buffer.from([0xfe, 0x89]));
  await eventually(() => assert.match(screen, /byte 0: FE 89 is not a command/));
  child.stdin.write("\x1b[A\r\x03");
  await eventually(() => assert.match(stripVTControlCharacters(screen.slice(-600)), /replies: 42 45/));
});

for (const [columns, drawing] of [[80, /^[\u2800-\u28FF]{61}\r$/m], [40, /Matrix Orbital[^]*A larger terminal would show the dots[^]*^\^P power cycle/m]]) {
  test(`pty fits its drawing to a terminal of ${columns} columns`, async (t) => {
    const child = start(t, "script", ["-qec", `stty cols ${columns} rows 24; ${PERIGEE} pty -m LK204-7T-1U --link lcd`, "/dev/null"], { cwd: scratch() });
    let screen = "";
    child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
    await eventually(() => assert.match(stripVTControlCharacters(screen), drawing));
  });
}

// Real host programs, and exported ones, against `perigee pty`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pageWithPort } from "./support/chromium.js";
import { example } from "./support/docs.js";
import { lcdd } from "./support/lcdd.js";
import { ptyDisplay } from "./support/pty.js";
import { serve } from "./support/server.js";
import { PERIGEE, TARGET, bytesOf, eventually, python, rowsOf, run, scratch, start, stateAfter, which } from "./support/tools.js";

const until = (display, check) => eventually(async () => check(await display.do()));
/** The dots of a block of cells, counted from 0. */
const cells = (state, column, row, columns = 1, rows = 1) => state.dots.slice(row * 8, (row + rows) * 8).map((it) => it.substr(column * 5, columns * 5));

test("LCDd identifies the model", async (t) => {
  // This LCDd waits half a millisecond, which is less than the question takes on a wire.
  const display = await ptyDisplay(t, "LK204-25", { args: ["--instant"] });
  const server = await lcdd(t, display.link);
  await eventually(async () => assert.match(await server.ask("info"), /Matrix Orbital.*LK204-25/));
});

test("LCDd draws text and bars, and can come back", async (t) => {
  const display = await ptyDisplay(t, "LK404-25");
  const configure = (config) => config.replace("20x4", "40x4");
  const server = await lcdd(t, display.link, configure);
  await server.show("string", "1 1 {Text 123}");
  await server.show("hbar", "1 2 3");
  await until(display, (state) => {
    assert.deepEqual(cells(state, 0, 0, 8), cells(stateAfter("LK404-25", 'clear\n"Text 123"'), 0, 0, 8));
    assert.deepEqual(cells(state, 0, 1).slice(0, 7), Array(7).fill("###.."));
  });
  await server.stop();

  const again = await lcdd(t, display.link, configure);
  await again.show("string", "1 1 Again");
  await until(display, (state) => assert.equal(rowsOf(state)[0], "Again"));
});

const [STROKE, SIDES, BLANK] = ["...####.##.....", "##........##...", "..............."];
const BIG_EIGHT = [STROKE, SIDES, SIDES, STROKE, SIDES, SIDES, STROKE, BLANK].flatMap((row) => Array(4).fill(row));

test("LCDd's bars, big digits, icons and menu are right in dots", async (t) => {
  const display = await ptyDisplay(t, "LK204-7T-1U");
  const server = await lcdd(t, display.link);
  await server.show("vbar", "1 4 3");
  await until(display, (state) => assert.deepEqual(cells(state, 0, 3), [...Array(5).fill("....."), ...Array(3).fill("#####")]));
  await server.clear();
  await server.show("num", "1 8");
  await until(display, (state) => assert.deepEqual(cells(state, 0, 0, 3, 4), BIG_EIGHT));
  await server.clear();
  await server.show("icon", "1 1 HEART_FILLED");
  await until(display, (state) => assert.deepEqual(cells(state, 0, 0), ["#####", "#.#.#", ".#.#.", ".###.", ".###.", "#.#.#", "##.##", "#####"]));

  await display.tap(1, 1);
  await until(display, (state) => assert.match(state.text[0], /LCDproc Menu/));
  await display.tap(2, 2);
  await until(display, (state) => assert.match(state.text[0], /Options/));
});

test("lcd4linux identifies the model, and draws text, a bar and an icon", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const config = path.join(scratch(), "lcd4linux.conf");
  fs.writeFileSync(config, example("lcd4linux.conf").replace("/tmp/lcd", display.link), { mode: 0o600 });
  // It logs only to a terminal.
  const child = start(t, which("script"), ["-qec", `exec ${which("lcd4linux")} -F -q -vv -f ${config}`, "/dev/null"]);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  await eventually(() => assert.match(log, /display reports model 'LK202-25'/));
  await until(display, (state) => {
    assert.deepEqual(cells(state, 0, 0, 5), cells(stateAfter("LK202-25", 'clear\n"Hello"'), 0, 0, 5));
    assert.deepEqual(cells(state, 0, 1, 5)[0], "#".repeat(17) + ".".repeat(8));
    assert.deepEqual(cells(state, 19, 0), [".....", ".#.#.", "#####", "#####", ".###.", "..#..", ".....", "....."]);
  });
  await child.stop();
});

test("pyserial gets a reply", async (t) => {
  const display = await ptyDisplay(t, "LK204-7T-1U");
  assert.equal(run(python(), ["-c", example("pyserial").replace("/tmp/lcd", display.link)]), "2b\n");
  assert.equal(rowsOf(await display.stop())[0], "Hello");
});

const MODEL = "LK404-55";
const SCRIPT = String.raw`clear
"-%s \"q\" 'a' \x5C ??/ */ $(x) ${"`y`"} @STEPS@ </script>\x01A"
save startup "*/ \"; exit(1); // \x5C" "two" "three" "four"
wait 30ms
press 1 1
baud 9600
goto 1 3
"end"`;

const ARDUINO = `#include <cstdint>
#include <cstdio>
struct { void begin(unsigned long) {} void flush() {} void write(const uint8_t *b, size_t n) { fwrite(b, 1, n, stdout); } } Serial;
void delay(unsigned long) {}
#include "display"
int main() { setup(); }`;

const exported = (language) => run(PERIGEE, ["export", "--model", MODEL, "--to", language], { input: SCRIPT });

const RUNNERS = {
  shell: (cwd, { link }) => run("sh", ["display", link], { cwd }),
  python: (cwd, { link }) => run(python(), ["display", link], { cwd }),
  c(cwd, { link }) {
    run("gcc", ["-std=c11", "-Wall", "-Werror", "-xc", "display"], { cwd });
    run("./a.out", [link], { cwd });
  },
  rust(cwd, { link }) {
    const manifest = '[package]\nname = "display"\nedition = "2024"\n[[bin]]\nname = "display"\npath = "display"\n[dependencies]\nserialport = { version = "=4.7.3", default-features = false }';
    fs.writeFileSync(path.join(cwd, "Cargo.toml"), manifest);
    run("cargo", ["run", "--target-dir", path.join(TARGET, "exported"), "--", link], { cwd });
  },
  async javascript(cwd, { device }, t) {
    const site = await serve(cwd);
    site.pages.set("index.html", { body: `<button>Go</button><script type="module">${exported("javascript")}\ndocument.querySelector("button").onclick = () => show().then(() => document.body.append("sent"))</script>` });
    const page = await pageWithPort(t, device, site.origin);
    await page.goto(site.url);
    await page.getByRole("button").click();
    await page.getByText("sent").waitFor();
  },
};

for (const [language, runProgram] of Object.entries(RUNNERS)) {
  test(`exported ${language} delivers exactly the script's bytes`, async (t) => {
    const cwd = scratch({ display: exported(language) });
    const capture = path.join(cwd, "capture");
    const display = await ptyDisplay(t, MODEL, { args: ["--record", capture] });
    await runProgram(cwd, display, t);
    assert.equal((await display.stop()).baud, 9600);
    assert.deepEqual(bytesOf(MODEL, fs.readFileSync(capture)), bytesOf(MODEL, SCRIPT));
  });
}

const CAREFUL = `${'"Earlier output, which takes its time on the wire"\n'.repeat(60)}save startup "Kept" "too"
save contrast 99
baud 28800
clear
"End"`;

for (const language of ["shell", "c", "python"]) {
  test(`exported ${language} is right under every reading, after earlier output and at 28800 baud`, async (t) => {
    const readings = ["startup-80", "saves-need-remember", "slow-memory"].flatMap((name) => ["--reading", name]);
    const display = await ptyDisplay(t, "LK202-25", { args: readings });
    await RUNNERS[language](scratch({ display: run(PERIGEE, ["export", "--model", "LK202-25", "--to", language], { input: CAREFUL }) }), display, t);
    await until(display, (state) => assert.equal(rowsOf(state)[0], "End"));
    const state = await display.do("power-cycle");
    assert.deepEqual([rowsOf(state), state.contrast, state.baud], [["Kept", "too"], 99, 28800]);
  });
}

test("exported Arduino code compiles against a stand-in for its core, and exported hex reads back", () => {
  const cwd = scratch({ display: exported("arduino"), "main.cpp": ARDUINO });
  run("g++", ["-std=c++11", "-Wall", "-Werror", "main.cpp"], { cwd });
  assert.deepEqual(run("./a.out", [], { cwd, encoding: "buffer" }), bytesOf(MODEL, SCRIPT));
  assert.deepEqual(bytesOf(MODEL, exported("hex")), bytesOf(MODEL, SCRIPT));
});

// Real host programs against `perigee pty` and the app.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "../../support/app.js";
import { example } from "../../support/docs.js";
import { lcdd } from "../../support/lcdd.js";
import { nullModem, ptyDisplay } from "../../support/pty.js";
import { PERIGEE, eventually, python, rowsOf, run, scratch, start, stateAfter, which } from "../../support/tools.js";

const { openWithPort } = await fixture();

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

test("the browser acts as the display for LCDd, keys and all", async (t) => {
  const [browserEnd, hostEnd] = await nullModem(t);
  const app = await openWithPort(t, browserEnd, "Tools");
  await app.click("Act as the display");
  await app.sees("Listening at 19200 baud");
  const server = await lcdd(t, hostEnd);
  await server.show("string", "1 1 {From LCDd}");
  await app.shows("From LCDd");
  await app.replies(/2B/);
  await app.click("Top left key");
  await app.glass.getByText(/LCDproc Menu/).waitFor({ state: "attached" });
  await app.click("Stop acting");
  await app.click("Inspect what came");
  await app.sees("What the host sent, read as binary");
});

test("the command names LCDd when it holds the port", async (t) => {
  const display = await ptyDisplay(t, "LK204-7T-1U");
  await lcdd(t, display.link);
  const env = { ...process.env, PERIGEE_STATE: scratch() };
  assert.throws(() => run(PERIGEE, ["identify", "--port", display.link], { env }), { status: 1, stderr: /in use by LCDd \(pid \d+\)/ });
});

// Exported programs, run by their real compilers and interpreters against `perigee pty`.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compileSketch, rigFor, rowsOn } from "../../support/arduino.js";
import { pageWithPort } from "../../support/chromium.js";
import { ptyDisplay } from "../../support/pty.js";
import { serve } from "../../support/server.js";
import { PERIGEE, ROOT, TARGET, bytesOf, eventually, python, rowsOf, run, scratch, start, stateAfter } from "../../support/tools.js";

const until = (display, check) => eventually(async () => check(await display.do()));
const exported = (language, model, input, ...flags) => run(PERIGEE, ["export", "--model", model, "--to", language, ...flags], { input });

/** MicroPython's two modules, on a computer. As if its buffer were nearly full, the UART takes a little or nothing. */
const MACHINE = `import sys, time, serial
time.sleep_ms = lambda ms: time.sleep(ms / 1000)
time.ticks_ms = lambda: time.monotonic() * 1000
time.ticks_diff = lambda later, earlier: later - earlier
class UART(serial.Serial):
    def __init__(self, number, baudrate): super().__init__(sys.argv[1], baudrate, timeout=0.01)
    def init(self, baudrate): self.baudrate = baudrate
    is_full = False
    def write(self, data):
        self.is_full = not self.is_full
        return None if self.is_full else super().write(data[:3])`;

/** A library to preload, which stands for a driver that gives 38400 baud when it is asked for 28800. */
const ROUNDING_DRIVER = `#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/syscall.h>
#include <unistd.h>
int ioctl(int port, unsigned long request, struct termios2 *settings) {
  int sets = request == TCSETS2 || request == TCSETSW2 || request == TCSETSF2;
  if (!sets || settings->c_ospeed != 28800) return syscall(SYS_ioctl, port, request, settings);
  struct termios2 rounded = *settings;
  rounded.c_ispeed = rounded.c_ospeed = 38400;
  return syscall(SYS_ioctl, port, request, &rounded);
}`;

/** Each builds the program in `cwd`, and gives the command that runs it. */
const COMMANDS = {
  shell: () => ["sh", "display"],
  python: () => [python(), "display"],
  micropython: (cwd) => (fs.writeFileSync(path.join(cwd, "machine.py"), MACHINE), [python(), "display"]),
  c: (cwd) => (run("gcc", ["-std=c11", "-Wall", "-Wextra", "-Werror", "-xc", "display"], { cwd }), ["./a.out"]),
  rust(cwd) {
    const manifest = '[package]\nname = "display"\nedition = "2024"\n[[bin]]\nname = "display"\npath = "display"\n[dependencies]\nserialport = { version = "=4.7.3", default-features = false }\n[lints.rust]\nwarnings = "deny"';
    fs.writeFileSync(path.join(cwd, "Cargo.toml"), manifest);
    run("cargo", ["build", "--target-dir", path.join(TARGET, "exported")], { cwd });
    return [path.join(TARGET, "exported/debug/display")];
  },
};

/** Starts a program. `ended` settles once it has ended well. */
async function launch(t, language, source, { link, device }) {
  const cwd = scratch({ display: source });
  if (language === "javascript") {
    const site = await serve(cwd);
    site.pages.set("index.html", { body: `<meta charset="utf-8"><button>Go</button><script type="module">${source}\ndocument.querySelector("button").onclick = () => show().then(() => document.body.append("sent"), (error) => document.body.append(error))</script>` });
    const page = await pageWithPort(t, device, site.origin);
    await page.goto(site.url);
    await page.getByRole("button").click();
    return { ended: () => page.getByText("sent").waitFor() };
  }
  const [program, ...args] = COMMANDS[language](cwd);
  const child = start(t, program, [...args, link], { cwd, stdio: ["ignore", "ignore", "inherit"] });
  return { ended: () => eventually(() => assert.notEqual(child.exitCode, null)).then(() => assert.equal(child.exitCode, 0)) };
}

/** Starts a program that is expected to fail. `ended` gives its status, and what it said. */
function launchFailing(t, language, source, { link }, env = {}) {
  const cwd = scratch({ display: source });
  const [program, ...args] = COMMANDS[language](cwd);
  const child = start(t, program, [...args, link], { cwd, env: { ...process.env, ...env } });
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  return { ended: once(child, "close").then(([status]) => ({ status, said })) };
}

const MODEL = "LK404-55";
const SCRIPT = String.raw`clear
"-%s \"q\" 'a' \x5C ??/ */ $(x) ${"`y`"} @STEPS@ </script>\x01A"
save startup "*/ \"; exit(1); // \x5C" "two" "three" "four"
wait 30ms
press 1 1
baud 9600
glyph 0 1 2 3 4 5 6 7 8
hbar 1 2 left 0
"\0"
goto 1 3
"end"`;

const MENU = fs.readFileSync(path.join(ROOT, "web/examples/menu.perigee"), "utf8").replace("wait 2s", "wait 600ms");
const PANEL = "LK204-7T-1U";

/** Goes down the menu, and into a screen that leaves by itself. `shows` waits for a row's text. */
async function useMenu(display, shows) {
  await shows(1, "▶ Pump");
  for (const [key, row, text] of [[[3, 2], 2, "▶ Fan"], [[3, 2], 3, "▶ About"], [[2, 2], 0, "Made with Perigee"]]) {
    await display.tap(...key);
    await shows(row, text);
  }
  await shows(3, "▶ About");
}

for (const language of [...Object.keys(COMMANDS), "javascript"]) {
  test(`exported ${language} delivers exactly the script's bytes`, async (t) => {
    const capture = path.join(scratch(), "capture");
    const display = await ptyDisplay(t, MODEL, { args: ["--record", capture] });
    await (await launch(t, language, exported(language, MODEL, SCRIPT), display)).ended();
    assert.equal((await display.stop()).baud, 9600);
    assert.deepEqual(bytesOf(MODEL, fs.readFileSync(capture)), bytesOf(MODEL, SCRIPT));
  });

  test(`the menu, exported as ${language}, answers the keys`, async (t) => {
    const display = await ptyDisplay(t, PANEL);
    await launch(t, language, exported(language, PANEL, MENU), display);
    await useMenu(display, (row, text) => until(display, (state) => assert.equal(rowsOf(state)[row], text)));
  });
}

test("a looping script loops", async (t) => {
  const display = await ptyDisplay(t, PANEL);
  await launch(t, "python", exported("python", PANEL, '"ab"\nwait 20ms', "--loop"), display);
  await until(display, (state) => assert.match(state.text[0], /^ababab/));
});

const CAREFUL = `${'"Earlier output, which takes its time on the wire"\n'.repeat(60)}save startup "Kept" "too"
save contrast 99
baud 28800
clear
"End"`;

for (const language of ["shell", "c", "python"]) {
  test(`exported ${language} is right under every reading, after earlier output and at 28800 baud`, async (t) => {
    const readings = ["startup-80", "saves-need-remember", "slow-memory"].flatMap((name) => ["--reading", name]);
    const display = await ptyDisplay(t, "LK202-25", { args: readings });
    await (await launch(t, language, exported(language, "LK202-25", CAREFUL), display)).ended();
    await until(display, (state) => assert.equal(rowsOf(state)[0], "End"));
    const state = await display.do("power-cycle");
    assert.deepEqual([rowsOf(state), state.contrast, state.baud], [["Kept", "too"], 99, 28800]);
  });
}

const SAVES = `scroll off
save startup "Every" "byte"
save glyph 1 0 1 2 3 4 5 6 7 8
save contrast 99
load bank 1
clear
"\\0End"`;

for (const language of [...Object.keys(COMMANDS), "javascript"]) {
  test(`exported ${language} loses nothing to a display that is deaf while it saves`, async (t) => {
    const display = await ptyDisplay(t, "LK202-25", { args: ["--reading", "deaf-while-saving"] });
    await (await launch(t, language, exported(language, "LK202-25", SAVES), display)).ended();
    const written = await display.do();
    assert.deepEqual([written.warnings, written.dots], [[], stateAfter("LK202-25", SAVES).dots]);
    const state = await display.do("power-cycle");
    assert.deepEqual([rowsOf(state), state.contrast], [["Every", "byte"], 99]);
  });
}

for (const language of ["shell", "c", "python", "rust"]) {
  test(`exported ${language} sends nothing through a driver that rounds a rate it needs`, async (t) => {
    const cwd = scratch({ "driver.c": ROUNDING_DRIVER });
    run("gcc", ["-shared", "-fPIC", "driver.c", "-o", "driver.so"], { cwd });
    const display = await ptyDisplay(t, "LK202-25");
    const source = exported(language, "LK202-25", "baud 28800");
    const { status, said } = await launchFailing(t, language, source, display, { LD_PRELOAD: path.join(cwd, "driver.so") }).ended;
    assert.match(said, /cannot be set to 28800 baud/);
    const state = await display.stop();
    assert.deepEqual([status, state.baud, state.writes], [1, 19200, 0]);
  });
}

for (const language of ["shell", "c", "python"]) {
  test(`the menu, exported as ${language}, says so when its port goes away`, { timeout: 60_000 }, async (t) => {
    const display = await ptyDisplay(t, PANEL);
    const { ended } = launchFailing(t, language, exported(language, PANEL, MENU), display);
    await until(display, (state) => assert.equal(rowsOf(state)[1], "▶ Pump"));
    await display.unplug();
    const { status, said } = await ended;
    assert.match(said, /^Cannot reach the display: (?!Success).+\n$/);
    assert.equal(status, 1);
  });
}

test("exported hex reads back, and a simulated Uno sends exactly the script's bytes", async () => {
  assert.deepEqual(bytesOf(MODEL, exported("hex", MODEL, SCRIPT)), bytesOf(MODEL, SCRIPT));
  const rig = await rigFor(compileSketch(exported("arduino", MODEL, SCRIPT)), MODEL);
  const { baud } = rig.runFor(7500);
  assert.deepEqual([Buffer.from(rig.heard), baud], [bytesOf(MODEL, SCRIPT), 9600]);
});

/** Arduino's calls in C, with a port that refuses every other byte and prints the rest. */
const BUSY_BOARD = `#include <stdint.h>
#include <stdio.h>
#include <string.h>
int tries;
size_t put(uint8_t byte) { return tries++ % 2 && putchar(byte) != EOF; }
void delay(unsigned long ms) {}
struct { size_t (*write)(uint8_t); void (*begin)(unsigned long); } Serial = {put, delay};
#include "sketch"
int main(void) { setup(); }`;

test("an exported sketch offers each byte until its port takes it", () => {
  const script = 'clear\n"Hello"';
  const cwd = scratch({ "board.c": BUSY_BOARD, sketch: exported("arduino", MODEL, script) });
  run("gcc", ["board.c"], { cwd });
  assert.deepEqual(run("./a.out", [], { cwd, encoding: "buffer" }), bytesOf(MODEL, script));
});

for (const language of ["arduino", "arduino-i2c"]) {
  test(`the menu, exported as ${language}, answers the keys on a simulated Uno`, async () => {
    const rig = await rigFor(compileSketch(exported(language, PANEL, MENU)), PANEL);
    const i2cTimes = [];
    const write = rig.bench.i2c_write.bind(rig.bench);
    rig.bench.i2c_write = (byte, micros) => (i2cTimes.push(micros), write(byte, micros));
    await useMenu(rig, (row, text) => eventually(() => (rig.runFor(100), assert.equal(rowsOn(rig)[row], text))));
    assert.deepEqual(rig.news.warnings, []);
    if (language === "arduino-i2c") {
      // The manuals' pause between two bytes.
      const shortest = Math.min(...i2cTimes.slice(1).map((time, index) => time - i2cTimes[index]));
      assert.ok(i2cTimes.length > 1 && shortest >= 625, `${shortest} µs`);
    }
  });
}

/** Every kind of field, with names that a language or a template has for itself. */
const FIELDS = String.raw`value level 0..100 = 58
value next -9.9..99.9 = -0.04
value time = "2°C ~\\\x01ü\t€"
value int -99..99 = -2.5
value int_ 0..9 = 0.25
value display = "*/\"$(x)'"
value self 0..9 = 12345
value lambda 0..9 = 1
value unused = ""
value tankLevel 0..9 = 1
value EOF 0..9 = 2
value HIGH 0..9 = 3
value None 0..9 = 4
clear
f"{level:>4}%{next:5.1f}{next:+5.1f}{int:04d}{int_:*<5.1f}{self:3}{lambda:^5}{display:10}"
goto 1 2
f"{time:.^14}{time:3.2}"
gauge level 1 3 17
gauge lambda 1 4 3
goto 9 3
"|"
goto 5 4
f"{display:>11.7}"
large-number f"{int:4.1f}" 19 2
goto 37 4
f"{level:4}"`;

/** For each language, a line that makes `level` 100 at first and 7 from then on, and one that counts. */
const C_READINGS = ["values.level = values.level ? 7 : 100;", "values.level = values.level ? values.level + 1 : 1;"];
const PYTHON_READINGS = ['values.level = 7 if hasattr(values, "level") else 100', 'values.level = getattr(values, "level", 0) + 1'];
const READINGS = {
  shell: ['[ "${value_level-}" ] && value_level=7 || value_level=100', "value_level=$((${value_level-0} + 1))"],
  python: PYTHON_READINGS,
  micropython: PYTHON_READINGS,
  rust: ["values.level = if values.level > 0.0 { 7.0 } else { 100.0 };", "values.level += 1.0;"],
};

function withReading(language, source, which) {
  const edited = source.replace(/values?[._]level ?= ?58\S*/, () => (READINGS[language] ?? C_READINGS)[which]);
  assert.notEqual(edited, source);
  return edited;
}

/** Runs a program of any kind. `state` gives the display's. */
async function running(t, language, model, source) {
  if (!language.startsWith("arduino")) {
    const display = await ptyDisplay(t, model);
    await launch(t, language, source, display);
    return { state: () => display.do(), tap: (...key) => display.tap(...key) };
  }
  const rig = await rigFor(compileSketch(source), model);
  const state = () => (rig.runFor(300), stateAfter(model, Buffer.from(rig.heard)));
  return { state, tap: rig.tap };
}

const PAGES = `value level 0..9999 = 58
screen first
  clear
  f"First{level:5}"
  on key "H" show second
end
screen second
  clear
  medium-number level 1 2
  f"Second{level:5}"
  on key "H" show plain
  wait 600s
end
screen plain
  clear
  "No values here"
end
show first`;

for (const language of [...Object.keys(COMMANDS), "javascript", "arduino", "arduino-i2c"]) {
  test(`values, exported as ${language}, change on the glass as in the emulator`, async (t) => {
    const source = withReading(language, exported(language, MODEL, FIELDS, "--set", "lambda="), 0);
    const { state } = await running(t, language, MODEL, source);
    const expected = JSON.parse(run(PERIGEE, ["run", "--model", MODEL, "--output", "json", "--set", "lambda=", "--set", "level=7"], { input: FIELDS }));
    await eventually(async () => {
      const { text, dots, writes } = await state();
      assert.deepEqual(text, expected.text);
      assert.deepEqual([dots, writes], [expected.dots, 0]);
    });
  });

  test(`values, exported as ${language}, stay current while screens wait for keys`, async (t) => {
    const { state, tap } = await running(t, language, PANEL, withReading(language, exported(language, PANEL, PAGES), 1));
    for (const title of ["First", "Second"]) {
      const seen = new Set();
      await eventually(async () => {
        const [row] = rowsOf(await state());
        assert.match(row, new RegExp(`^${title} +\\d+$`));
        assert.ok(seen.add(row).size >= 3);
      });
      await tap(3, 2);
    }
    await eventually(async () => assert.deepEqual(rowsOf(await state()), ["No values here", "", "", ""]));
  });
}

for (const [language, number, text] of [["shell", "21,5", "--"], ["c", "NAN", "NULL"], ["python", "None", "None"], ["javascript", "null", "undefined"]]) {
  test(`exported ${language} keeps a name's capitals, and shows dashes for what is no reading`, async (t) => {
    const source = exported(language, MODEL, 'value tankLevel 0..99 = 58\nvalue pumpName = "Pump"\nclear\nf"{tanklevel:4}|{pumpname:4}|"');
    const edited = source.replace(/(tankLevel ?= ?)[^;\s]+/, `$1${number}`).replace(/(pumpName ?= ?)[^;\s]+/, `$1${text}`);
    const { state } = await running(t, language, MODEL, edited);
    await eventually(async () => assert.equal(rowsOf(await state())[0], "  --|--  |"));
  });
}

for (const language of ["shell", "c", "python", "javascript"]) {
  test(`exported ${language} reads the clock, also during a wait`, async (t) => {
    const script = 'value time = "" from time\nvalue date = "" from date\nvalue year 0..9999 = 1 from year\nclear\nf"{time:9}{date:11}{year}"\nwait 600s';
    const { state } = await running(t, language, MODEL, exported(language, MODEL, script));
    const seen = new Set();
    await eventually(async () => {
      const [row] = rowsOf(await state());
      assert.match(row, /^\d\d:\d\d:\d\d (\d{4})-\d\d-\d\d \1$/);
      assert.ok(seen.add(row).size >= 2);
    });
  });
}

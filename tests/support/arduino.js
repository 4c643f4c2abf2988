// Sketches, compiled with the real Arduino core, and run on the site's own board.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PERIGEE, SITE, rowsOf, run, scratch } from "./tools.js";

const AVR = "/usr/share/arduino/hardware/arduino/avr";
const FOLDERS = ["cores/arduino", "libraries/Wire/src", "libraries/Wire/src/utility", "libraries/SoftwareSerial/src"].map((it) => path.join(AVR, it));
const BOARDS = {
  uno: { chip: "atmega328p", variant: "standard", bootloader: "optiboot/optiboot_atmega328.hex" },
  nano: { chip: "atmega328p", variant: "eightanaloginputs", bootloader: "atmega/ATmegaBOOT_168_atmega328.hex" },
  mega: { chip: "atmega2560", variant: "mega", bootloader: "stk500v2/stk500boot_v2_mega2560.hex" },
};

/** As the Arduino IDE gives them. Debian's compiler lacks the last name, which the core uses. */
function flagsFor(board) {
  const { chip, variant } = BOARDS[board];
  const includes = [...FOLDERS, path.join(AVR, "variants", variant)].flatMap((folder) => ["-I", folder]);
  return [`-mmcu=${chip}`, "-DF_CPU=16000000L", "-DARDUINO=10819", "-Os", "-flto", "-ffunction-sections", "-fdata-sections", ...includes, "-DDECIMAL_DIG=9"];
}

const cores = {};

function compileCore(board) {
  const cwd = scratch();
  for (const [ending, language] of [[".c", ["-std=gnu11"]], [".cpp", ["-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics"]]]) {
    const files = FOLDERS.flatMap((folder) => fs.readdirSync(folder).filter((name) => name.endsWith(ending)).map((name) => path.join(folder, name)));
    run("avr-gcc", [...flagsFor(board), ...language, "-w", "-c", ...files], { cwd });
  }
  run("avr-gcc-ar", ["rcs", "core.a", ...fs.readdirSync(cwd)], { cwd });
  return path.join(cwd, "core.a");
}

/** The text of its `.hex` file. A warning fails it, unless `extra` has other flags for the compiler. */
export function compileSketch(source, { board = "uno", withBootloader = false, extra = ["-Wall", "-Wextra", "-Werror"] } = {}) {
  const cwd = scratch({ "sketch.cpp": `#include <Arduino.h>\n${source}` });
  cores[board] ??= compileCore(board);
  run("avr-gcc", [...flagsFor(board), "-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics", "-Wl,--gc-sections", "sketch.cpp", ...extra, cores[board], "-lm"], { cwd });
  run("avr-objcopy", ["-O", "ihex", "-R", ".eeprom", "a.out", "sketch.hex"], { cwd });
  const sketch = fs.readFileSync(path.join(cwd, "sketch.hex"), "utf8");
  if (!withBootloader) return sketch;
  return sketch.replace(/:00000001FF\s*$/, "") + fs.readFileSync(path.join(AVR, "bootloaders", BOARDS[board].bootloader), "utf8");
}

function embedFile(pattern) {
  return path.join(SITE, "embed", fs.readdirSync(path.join(SITE, "embed")).find((name) => pattern.test(name)));
}

/** The product's rig in simulated time, with `heard`, all that its display has heard, and `news`, the latest. */
export async function rigFor(hex, model, wiring = {}) {
  const { Rig, init } = await import(pathToFileURL(embedFile(/^firmware\..*js$/)));
  await init({ module_or_path: fs.readFileSync(embedFile(/^bench_bg\./)) });
  const rig = new Rig({ file: Buffer.from(hex), model, wiring });
  rig.heard = [];
  rig.runFor = (millis) => {
    rig.run(millis);
    rig.news = rig.takeNews();
    rig.heard = [...(rig.news.isRestarted ? [] : rig.heard), ...rig.news.bytes];
    return rig.news;
  };
  rig.tap = (row, column) => {
    rig.bench.key(row, column, true);
    rig.bench.key(row, column, false);
    return rig.runFor(200);
  };
  return rig;
}

/** What a rig's display shows, by the command's own emulator. */
export function rowsOn(rig) {
  const state = run(PERIGEE, ["run", "--model", rig.load.model, "--input", "bytes", "--output", "json"], { input: Buffer.from(rig.heard) });
  return rowsOf(JSON.parse(state));
}

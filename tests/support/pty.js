// The far end of a serial port.
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { PERIGEE, eventually, python, scratch, start } from "./tools.js";

/** A simulated display under `--control`, started with these words. */
function controlled(t, words) {
  const child = start(t, PERIGEE, [...words, "--output", "json", "--control"]);
  child.stderr.on("data", (words) => (display.said += words));
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextState = async () => JSON.parse((await lines.next()).value);
  const display = {
    said: "",
    /** Does the steps of a script, and gives the state after them. */
    do(script = "") {
      child.stdin.write(`${script}\nstate\n`);
      return nextState();
    },
    tap: (row, column) => display.do(`press ${row} ${column}\nwait 120ms\nrelease ${row} ${column}`),
    stop: () => (child.stop(), nextState()),
    unplug: () => child.stop("SIGKILL"),
  };
  return display;
}

/** `perigee pty`, after `setup`, a script that it hears and is then power-cycled from. */
export async function ptyDisplay(t, model, { setup, args = [], link = path.join(scratch(), "lcd") } = {}) {
  const display = controlled(t, ["pty", "--model", model, "--link", link, ...args]);
  display.link = link;
  display.device = await eventually(() => fs.realpathSync(link));
  if (setup) await display.do(`${setup}\nwait 400ms\npower-cycle`);
  return display;
}

/** `perigee simulate`, once it is ready. With `--listen`, its `url` is where. */
export async function simulatedDisplay(t, model, ...args) {
  const display = controlled(t, ["simulate", "--model", model, ...args]);
  await display.do();
  if (args.includes("--listen")) display.url = await eventually(() => display.said.match(/listening on (\S+)\n/)[1]);
  return display;
}

/** Two pseudo-terminals joined by a cable: one for the browser, one for a host program. */
export async function nullModem(t) {
  return (await firstLineOf(t, "null_modem.py")).split(" ");
}

/** A pseudo-terminal with its Tx joined to its Rx. */
export function loopback(t) {
  return firstLineOf(t, "loopback.py");
}

/**
 * A display that can leave and come back at the same path, as a USB one does with its power.
 * @param {import("node:test").TestContext} t
 * @param {string} model
 */
export async function usbDisplay(t, model) {
  const link = path.join(scratch(), "lcd");
  const plugIn = () => ptyDisplay(t, model, { link, args: ["--memory", `${link}.memory`] });
  let display = await plugIn();
  return {
    link,
    async unplug() {
      await display.unplug();
      fs.rmSync(link, { force: true });
    },
    async plugIn() {
      display = await plugIn();
    },
  };
}

async function firstLineOf(t, program) {
  const child = start(t, python(), [path.join(import.meta.dirname, program)]);
  const { value } = await readline.createInterface(child.stdout)[Symbol.asyncIterator]().next();
  return value;
}

// Programs, files and patience.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const TARGET = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
/** The command and the site under test: the release, unless the task names a quicker build. */
export const PERIGEE = path.resolve(ROOT, process.env.PERIGEE_COMMAND ?? path.join(TARGET, "release/perigee"));
export const SITE = path.resolve(ROOT, process.env.PERIGEE_SITE ?? "dist");

const scratchRoot = fs.mkdtempSync(path.join(os.tmpdir(), "perigee-"));
process.once("exit", () => fs.rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 5 }));

/** A new folder outside the checkout, holding `files`. */
export function scratch(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratchRoot, "t"));
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

export function which(program) {
  const folders = [...process.env.PATH.split(path.delimiter), "/usr/sbin"];
  const found = folders.map((folder) => path.join(folder, program)).find(fs.existsSync);
  if (!found) throw new Error(`${program} is not on PATH; cargo xtask test and cargo xtask judge install what they need`);
  return found;
}

export function run(program, args, options = {}) {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28, ...options });
}

/** The Python that has pyserial: Debian's own, where another is first on PATH. */
export function python() {
  return fs.existsSync("/usr/bin/python3") ? "/usr/bin/python3" : which("python3");
}

/** The state that `perigee run` gives for a script. */
export function stateAfter(model, script) {
  return JSON.parse(run(PERIGEE, ["run", "--model", model, "--output", "json"], { input: script }));
}

export function bytesOf(model, input) {
  return run(PERIGEE, ["export", "--model", model, "--to", "bytes"], { input: Buffer.from(input), encoding: "buffer" });
}

export const rowsOf = (state) => state.text.map((row) => row.trimEnd());

/** Repeats `check` until it stops throwing. The limit is only there to end a test that fails. */
export async function eventually(check, seconds = Number(process.env.PATIENCE ?? 30)) {
  for (const end = Date.now() + seconds * 1000; ; await sleep(40)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Starts a program that is stopped when the test ends, or by `stop()`. */
export function start(t, program, args, options = {}) {
  const child = spawn(program, args, options);
  const closed = once(child, "close");
  child.stop = (signal = "SIGTERM") => (child.kill(signal), closed);
  t.after(() => child.stop("SIGKILL"));
  return child;
}

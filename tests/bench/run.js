// Measures what `cargo xtask build` left, and prints each figure beside its target.
import { spawnSync } from "node:child_process";
import { launch } from "../support/chromium.js";
import { serve } from "../support/server.js";
import { PERIGEE, scratch, which } from "../support/tools.js";
import { interaction, longDay } from "./app.js";
import { frames, throughput } from "./embed.js";
import { LCDD, report } from "./measure.js";
import { sizes } from "./sizes.js";

function command() {
  for (const megabytes of [50, 200]) {
    const cwd = scratch({ input: Buffer.alloc(megabytes * 1e6, LCDD.bytes) });
    const { stderr, status } = spawnSync(which("time"), ["-f", "%e %M", PERIGEE, "run", "--model", "LK204-7T-1U", "input"], { cwd, encoding: "utf8" });
    if (status) throw new Error(stderr);
    const [seconds, kibibytes] = stderr.trim().split("\n").at(-1).split(" ");
    report(`perigee run on ${megabytes} MB`, `${seconds} s, ${((kibibytes * 1024) / 1e6).toFixed(1)} MB of memory`, "linear, under 32 MB");
  }
}

// Names on the command line choose among these.
const BENCHMARKS = { sizes, frames, throughput, interaction, longDay, command };

const [browser, site] = await Promise.all([launch(), serve()]);
console.log(`Chromium ${browser.version()}`);
try {
  for (const name of process.argv[2] ? process.argv.slice(2) : Object.keys(BENCHMARKS)) await BENCHMARKS[name](browser, site);
} finally {
  await browser.close();
}

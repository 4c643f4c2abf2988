// Measures what `cargo xtask build` left, and prints each figure beside its target.
import { spawnSync } from "node:child_process";
import { launch } from "../support/chromium.js";
import { serve } from "../support/server.js";
import { PERIGEE, run, scratch, which } from "../support/tools.js";
import { interaction, longDay } from "./app.js";
import { dashboard } from "./dashboard.js";
import { frames, throughput } from "./embed.js";
import { firmware } from "./firmware.js";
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

/** A line of each kind, to be repeated. */
const PASTED = {
  C: 'Serial.write(254); Serial.write(88); Serial.print("Hi");\n',
  Python: 'ser.write(bytes([254, 88]) + b"Hi")\n',
  shell: "printf '\\376XHi' > /dev/ttyS0\n",
  strace: 'write(3, "\\376XHi", 4) = 4\n',
};

function readers() {
  for (const [name, line] of Object.entries(PASTED)) {
    const seconds = [2, 8].map((megabytes) => {
      const started = performance.now();
      run(PERIGEE, ["run", "--model", "LK202-25"], { input: line.repeat((megabytes * 1e6) / line.length) });
      return ((performance.now() - started) / 1000).toFixed(2);
    });
    report(`Reading 2 and 8 MB of ${name}`, `${seconds.join(" and ")} s`, "linear");
  }
}

// Names on the command line choose among these.
const BENCHMARKS = { sizes, frames, throughput, interaction, longDay, firmware, command, readers, dashboard };

const [browser, site] = await Promise.all([launch(), serve()]);
console.log(`Chromium ${browser.version()}`);
try {
  for (const name of process.argv[2] ? process.argv.slice(2) : Object.keys(BENCHMARKS)) await BENCHMARKS[name](browser, site);
} finally {
  await browser.close();
}

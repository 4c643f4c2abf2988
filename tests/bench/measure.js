// What the benchmarks share.
import path from "node:path";
import fs from "node:fs";
import { ROOT, bytesOf } from "../support/tools.js";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function report(what, figure, target = "") {
  console.log(`${what.padEnd(52)} ${figure.padEnd(34)} ${target}`.trimEnd());
}

/** Milliseconds of the page's main thread that `action` costs: script, style, layout and paint. */
export async function mainThreadTime(page, action) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => (await session.send("Performance.getMetrics")).metrics.find((it) => it.name === "TaskDuration").value;
  const before = await busy();
  await action();
  const spent = (await busy()) - before;
  await session.detach();
  return spent * 1000;
}

export const nextFrame = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

const capture = fs.readFileSync(path.join(ROOT, "crates/emulator/benches/lcdd.perigee"), "utf8");
export const LCDD = {
  bytes: bytesOf("LK204-7T-1U", capture),
  seconds: [...capture.matchAll(/^wait ([\d.]+)(m?)s/gm)].reduce((sum, [, amount, milli]) => sum + amount / (milli ? 1000 : 1), 0),
};

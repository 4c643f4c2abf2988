// The dashboard under `perigee send`, beside LCDd with its `lcdproc` client, each on a display of its own.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startLcdd } from "../support/lcdd.js";
import { ptyDisplay } from "../support/pty.js";
import { PERIGEE, ROOT, bytesOf, scratch, start, which } from "../support/tools.js";
import { report } from "./measure.js";

const MODEL = "LK204-7T-1U";
/** Three rounds of the dashboard's screens. */
const SECONDS = 72;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Linux counts each thread's time in nanoseconds. */
function processorSeconds({ pid }) {
  const threads = fs.readdirSync(`/proc/${pid}/task`);
  return sum(threads.map((thread) => parseInt(fs.readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")))) / 1e9;
}

function peakMegabytes({ pid }) {
  return (fs.readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1] * 1024) / 1e6;
}

/** `launch` starts the programs that drive the display at a path, and returns them. */
async function measure(t, launch) {
  const capture = path.join(scratch(), "capture");
  const display = await ptyDisplay(t, MODEL, { args: ["--record", capture] });
  const programs = await launch(display.link);
  await sleep(SECONDS * 1000);
  const share = sum(programs.map(processorSeconds)) / SECONDS;
  const megabytes = sum(programs.map(peakMegabytes));
  await Promise.all(programs.map((program) => program.stop("SIGKILL")));
  await display.stop();
  const rate = bytesOf(MODEL, fs.readFileSync(capture)).length / SECONDS;
  return `${rate.toFixed(0)} B/s, ${(share * 100).toFixed(2)}% of a core, ${megabytes.toFixed(1)} MB`;
}

export async function dashboard() {
  const endings = [];
  const t = { after: (ending) => endings.push(ending) };
  const perigee = (link) => {
    const words = ["send", "--port", link, path.join(ROOT, "web/examples/dashboard.perigee")];
    return [start(t, PERIGEE, words, { stdio: "ignore", env: { ...process.env, PERIGEE_STATE: scratch() } })];
  };
  const lcdproc = async (link) => {
    const { child, socket, port } = await startLcdd(t, link);
    socket.destroy();
    // Its screens for the processor, the memory and the disks.
    return [child, start(t, which("lcdproc"), ["-f", "-s", "127.0.0.1", "-p", port, "-c", "/dev/null", "C", "M", "D"], { stdio: "ignore" })];
  };
  try {
    const [ours, theirs] = await Promise.all([measure(t, perigee), measure(t, lcdproc)]);
    report("The dashboard under perigee send", ours, "a tenth of LCDd's bytes, under 1%");
    report("LCDd with lcdproc", theirs);
  } finally {
    await Promise.all(endings.map((ending) => ending()));
  }
}

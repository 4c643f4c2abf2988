// The app: at rest, typing, seeking, and a long day.
import { App } from "../support/app.js";
import { countWakeups, wakeupsInASecond } from "../support/chromium.js";
import { LCDD, mainThreadTime, median, nextFrame, report } from "./measure.js";

async function open(browser, site, init) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.addInitScript(init);
  await page.goto(site.url);
  await page.getByRole("tablist").waitFor();
  return new App(page);
}

/** The median and the longest time of an action and the frame after it. */
async function timesOf(page, actions) {
  const times = [];
  for (const action of actions) times.push(await mainThreadTime(page, () => action().then(() => nextFrame(page))));
  return `${median(times).toFixed(1)} ms, at most ${Math.max(...times).toFixed(1)}`;
}

export async function interaction(browser, site) {
  const app = await open(browser, site, countWakeups);
  const { page } = app;
  report("Timers and frames in a second of rest", `${await wakeupsInASecond(page)}`, "none");

  const lines = Array.from({ length: 498 }, (_, line) => (line % 2 ? `"Line ${line}"` : `goto 1 ${(line % 3) + 1}`));
  await app.editor.fill([...lines, "clear", '"."'].join("\n"));
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("warm up ", { delay: 50 });
  const typed = "The quick brown fox jumps over the lazy dog";
  const keystrokes = await timesOf(page, [...typed].map((key) => () => page.keyboard.press(key)));
  await app.shows(".warm up The quick b");
  report("A keystroke in a 500-line script", keystrokes, "within 16 ms");

  await app.open("Open file", "long.bin", Buffer.alloc(10_000_000, LCDD.bytes));
  const slider = await page.getByRole("slider", { name: "Position" }).elementHandle();
  const seek = (input, share) => {
    input.value = input.max * share;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const seeks = Array.from({ length: 41 }, (_, step) => () => slider.evaluate(seek, (step * 0.618) % 1));
  report("Seeking in a 10 MB capture", await timesOf(page, seeks), "under 50 ms");
  await page.close();
}

/** Gives the page a port that `window.receive(bytes)` feeds, and `window.memory`, the app's own. */
function plugIn() {
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (...args) => {
    const result = await instantiateStreaming(...args);
    window.memory = result.instance.exports.memory;
    return result;
  };
  const readable = new ReadableStream({ start: (queue) => (window.receive = (bytes) => queue.enqueue(bytes)) });
  navigator.serial.requestPort = async () => ({ readable, writable: new WritableStream(), async open() {}, async close() {} });
}

export async function longDay(browser, site) {
  const app = await open(browser, site, plugIn);
  const { page } = app;
  await app.tab("Tools");
  await app.click("Act as the display");
  await app.sees("Listening");
  const session = await page.context().newCDPSession(page);
  const megabytesAfter = async (hours) => {
    const replay = async ([recorded, times]) => {
      for (let time = 0; time < times; time++) {
        window.receive(Uint8Array.from(recorded));
        await new Promise((done) => setTimeout(done));
      }
    };
    await page.evaluate(replay, [[...LCDD.bytes], (hours * 3600) / LCDD.seconds]);
    await page.requestGC();
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return ((usedSize + (await page.evaluate(() => window.memory.buffer.byteLength))) / 1e6).toFixed(1);
  };
  const sizes = [await megabytesAfter(6), await megabytesAfter(6), await megabytesAfter(12)];
  report("Memory after 6, 12 and 24 simulated hours of LCDd", `${sizes.join(", ")} MB`, "flat");
  await page.close();
}

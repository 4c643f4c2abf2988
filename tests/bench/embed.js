// The element's frames, beside Wokwi's element and a bare canvas; and the emulator as WebAssembly.
import { buildSync } from "esbuild";
import { ROOT } from "../support/tools.js";
import { LCDD, mainThreadTime, median, report } from "./measure.js";

const [HEATS, TURNS, FRAMES] = [5, 4, 120];
const TAG = '<script type="module" src="embed/perigee.js"></script>';
const DISPLAY = '<perigee-display model="LCD2041" style="width:356px">scroll off</perigee-display>';

/** Each page's markup, and a function that makes its `draw(codes)`. */
const CONTENDERS = {
  perigee: [
    TAG + DISPLAY,
    async () => {
      const displays = [...document.querySelectorAll("perigee-display")];
      await Promise.all(displays.map((it) => it.ready));
      return (codes) => displays.forEach((it) => it.write(codes));
    },
  ],
  wokwi: [
    '<script type="module" src="wokwi.js"></script><wokwi-lcd2004></wokwi-lcd2004>',
    () => (codes) => (document.querySelector("wokwi-lcd2004").characters = codes),
  ],
  floor: [
    "<canvas></canvas>",
    ({ size, alpha }) => {
      const context = Object.assign(document.querySelector("canvas"), size).getContext("2d", { alpha });
      const images = [0x40, 0xc0].map((level) => new ImageData(Uint8ClampedArray.from({ length: size.width * size.height * 4 }, (_, at) => (at % 4 === 3 ? 255 : level)), size.width));
      return () => context.putImageData(images.reverse()[0], 0, 0);
    },
  ],
};

/** A page, and a function that gives its main-thread time for a frame in which every cell changes. */
async function animation(browser, site, [body, prepare], argument) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  site.pages.set("frames.html", { body: `<!doctype html>${body}` });
  await page.goto(`${site.url}frames.html`);
  const draw = await page.evaluateHandle(prepare, argument);
  const play = async ([draw, frames]) => {
    for (let frame = 0; frame < frames; frame++) {
      draw(Uint8Array.from({ length: 80 }, (_, cell) => 33 + ((cell + frame) % 90)));
      await new Promise(requestAnimationFrame);
    }
  };
  const time = async () => (await mainThreadTime(page, () => page.evaluate(play, [draw, FRAMES]))) / FRAMES;
  await time();
  return { page, time };
}

/** The mean time of each contender's frame in one set of new pages. */
async function heat(browser, site) {
  const own = await animation(browser, site, CONTENDERS.perigee);
  const size = await own.page.locator("canvas").evaluate(({ width, height }) => ({ width, height }));
  const all = Object.entries({
    perigee: own,
    wokwi: await animation(browser, site, CONTENDERS.wokwi),
    floor: await animation(browser, site, CONTENDERS.floor, { size, alpha: true }),
    opaqueFloor: await animation(browser, site, CONTENDERS.floor, { size, alpha: false }),
  });
  const times = Object.fromEntries(all.map(([name]) => [name, 0]));
  for (let turn = 0; turn < TURNS; turn++) {
    // Taking turns, in both directions, spreads the machine's moods evenly.
    for (const [name, { time }] of all.reverse()) times[name] += (await time()) / TURNS;
  }
  await Promise.all(all.map(([, { page }]) => page.close()));
  return times;
}

export async function frames(browser, site) {
  const stdin = { contents: 'import "@wokwi/elements/dist/esm/lcd2004-element.js"', resolveDir: ROOT };
  site.pages.set("wokwi.js", { body: buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text });
  // A page keeps its luck for as long as it lives, so more turns cannot replace new pages.
  const heats = [];
  while (heats.length < HEATS) heats.push(await heat(browser, site));
  const figure = (name) => {
    const ratios = heats.map((times) => times[name] / times.floor);
    const [time, ratio, least, most] = [median(heats.map((it) => it[name])), median(ratios), Math.min(...ratios), Math.max(...ratios)].map((it) => it.toFixed(2));
    return name === "floor" ? `${time} ms` : `${time} ms, ${ratio} floors (${least}-${most})`;
  };
  report("A frame: <perigee-display>", figure("perigee"));
  report("A frame: <wokwi-lcd2004>", figure("wokwi"));
  report("A frame: ours over Wokwi's", median(heats.map((it) => it.perigee / it.wokwi)).toFixed(2), "under 0.67");
  report("A frame: a bare putImageData, the floor", figure("floor"));
  report("A frame: the same on an opaque canvas", figure("opaqueFloor"));

  const crowd = await animation(browser, site, [TAG + DISPLAY.repeat(100), CONTENDERS.perigee[1]]);
  report("A frame: a page of 100, all written to", `${(await crowd.time()).toFixed(1)} ms`, "within 16 ms");
  await crowd.page.close();
}

export async function throughput(browser, site) {
  const { page } = await animation(browser, site, CONTENDERS.perigee);
  const rates = await page.locator("perigee-display").evaluate((display, recorded) => {
    const length = 4 << 20;
    const inputs = [(_, at) => recorded[at % recorded.length], () => Math.random() * 256].map((byte) => Uint8Array.from({ length }, byte));
    return inputs.map((bytes) =>
      Array.from({ length: 7 }, () => {
        display.run("power-cycle override");
        const started = performance.now();
        display.write(bytes);
        return length / 1000 / (performance.now() - started);
      }),
    );
  }, [...LCDD.bytes]);
  report("Emulation in WebAssembly: LCDd, random bytes", `${rates.map((it) => median(it).toFixed(0)).join(" and ")} MB/s`);
  await page.close();
}

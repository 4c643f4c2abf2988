// Chromium, with or without a serial port.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { scratch, which } from "./tools.js";

const OPTIONS = { executablePath: which("chromium"), args: ["--disable-quic"] };
const VIEWPORT = { width: 1366, height: 768 };

export const launch = () => chromium.launch(OPTIONS);

/** A page whose uncaught errors and policy violations fail the test. */
export async function newPage(t, browser, options = {}) {
  const context = await browser.newContext({ viewport: VIEWPORT, ...options });
  return watched(t, context, await context.newPage());
}

function watched(t, context, page) {
  context.setDefaultTimeout(Number(process.env.PATIENCE ?? 30) * 1000);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => /Content Security Policy|panicked/.test(message.text()) && page.faults.push(message.text()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(page.faults, []);
  });
  return page;
}

/**
 * A page in a Chromium whose own serial stack lists the pseudo-terminal `device` as a USB display.
 * umockdev shows it a made-up /sys and /proc; nothing on the real system is touched.
 */
export async function pageWithPort(t, device, origin, usbId = "1b3d:0155") {
  // Under umockdev Chromium now and then hangs as it starts, before anything of ours has loaded.
  for (let attempt = 1; ; attempt++) {
    let context;
    try {
      context = await launchWithPort(device, origin, usbId);
      const page = await context.newPage();
      await page.goto(`${origin}/blank.html`, { timeout: 2000 * attempt ** 2 });
      return watched(t, context, page);
    } catch (error) {
      await context?.close().catch(() => {});
      if (attempt === 4) throw error;
    }
  }
}

async function launchWithPort(device, origin, usbId) {
  const [vendor, product] = usbId.split(":");
  const usb = { name: "Display", vendor_id: parseInt(vendor, 16), product_id: parseInt(product, 16), serial_number: "1" };
  const udev = { MAJOR: 188, MINOR: 0, DEVNAME: device, ID_VENDOR_ID: vendor, ID_MODEL_ID: product, ID_MODEL_ENC: usb.name, ID_SERIAL_SHORT: usb.serial_number };
  // No automation reaches the chooser, so the profile starts with the port granted.
  const exceptions = { serial_chooser_data: { [`${origin},*`]: { setting: { "chosen-objects": [usb] } } } };
  const tty = "sys/devices/usb/tty/ttyUSB0";
  const bed = scratch({
    [`${tty}/uevent`]: Object.entries(udev).map(([key, value]) => `${key}=${value}\n`).join(""),
    "proc/tty/drivers": "usbserial /dev/ttyUSB 188 0-511 serial\n",
    "sys/class/tty/.keep": "",
    "sys/bus/.keep": "",
    "user/Default/Preferences": JSON.stringify({ profile: { content_settings: { exceptions } } }),
  });
  const links = { "sys/class/tty/ttyUSB0": `../../../${tty}`, [`${tty}/subsystem`]: "../../../../class/tty", "proc/self": "/proc/self" };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, path.join(bed, link));

  const env = { ...process.env, UMOCKDEV_DIR: bed, LD_PRELOAD: "libumockdev-preload.so.0" };
  const context = await chromium.launchPersistentContext(path.join(bed, "user"), { ...OPTIONS, env, viewport: VIEWPORT, timeout: 15_000 });
  await context.addInitScript(() => {
    if (!navigator.serial) return;
    navigator.serial.requestPort = async () => {
      if (!navigator.userActivation.isActive) throw new DOMException("no gesture", "SecurityError");
      return (await navigator.serial.getPorts())[0];
    };
  });
  return context;
}

/**
 * The dots on a dark-on-light canvas, found from its pixels alone: every dot, lit or not, is a
 * block of one of two colours, so the blocks give the grid.
 */
export function dotsOn(canvas) {
  const { width, height } = canvas;
  const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, width, height).data.buffer);
  const counts = new Map();
  for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  counts.delete(pixels[0]);
  const isDark = (pixel) => ((pixel >> 8) & 255) < 60;
  const commonest = (wanted) => [...counts].filter(([it]) => wanted(it)).sort((a, b) => b[1] - a[1])[0]?.[0];
  const [lit, unlit] = [commonest(isDark), commonest((it) => !isDark(it))];
  const isDot = (x, y) => [lit, unlit].includes(pixels[y * width + x]);
  const starts = (length, has) => Array.from({ length }, (_, at) => at).filter((at) => has(at) && !has(at - 1));
  const any = (length, test) => Array.from({ length }).some((_, at) => test(at));
  const xs = starts(width, (x) => any(height, (y) => isDot(x, y)));
  const ys = starts(height, (y) => xs.some((x) => isDot(x, y)));
  return ys.map((y) => xs.map((x) => (pixels[y * width + x] === lit ? "#" : ".")).join(""));
}

/** Counts timers and animation frames from the page's start, in `window.wakeups`. */
export function countWakeups() {
  window.wakeups = 0;
  for (const name of ["setTimeout", "setInterval", "requestAnimationFrame"]) {
    const original = window[name];
    window[name] = (callback, ...rest) => original((...args) => (window.wakeups++, callback(...args)), ...rest);
  }
}

/** How many timers and frames fire in a second, once the page has had one to settle. */
export async function wakeupsInASecond(page) {
  await page.waitForTimeout(1000);
  const before = await page.evaluate(() => window.wakeups);
  await page.waitForTimeout(1000);
  return (await page.evaluate(() => window.wakeups)) - before;
}

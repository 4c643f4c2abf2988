// The example's firmware, and files that a board must refuse.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./tools.js";

export const TANK = fs.readFileSync(path.join(ROOT, "crates/board/example/tank.hex"), "utf8");

const END = ":00000001FF\n";

function record(address, type, bytes) {
  const body = [bytes.length, address >> 8, address & 0xff, type, ...bytes];
  const checksum = -body.reduce((sum, byte) => sum + byte) & 0xff;
  return `:${Buffer.from([...body, checksum]).toString("hex").toUpperCase()}\n`;
}

/** A file with these instructions at the start of its flash. */
const program = (...words) => record(0, 0, words.flatMap((word) => [word & 0xff, word >> 8])) + END;

/** The example with other bytes in the place of some, as a newer build of it would have. */
export function tankWith(before, after) {
  const flash = Buffer.from([...TANK.matchAll(/^:\w{6}00(\w+)\w\w\s*$/gm)].map(([, data]) => data).join(""), "hex");
  Buffer.from(after).copy(flash, flash.indexOf(Buffer.from(before)));
  let text = "";
  for (let address = 0; address < flash.length; address += 16) text += record(address, 0, [...flash.subarray(address, address + 16)]);
  return text + END;
}

/** It jumps to itself for ever. */
export const SILENT = program(0xc000, 0xcfff);

/** Each with what its message must say. */
export const BAD_FILES = [
  [TANK.replace(/^(:\w{8})\w\w/, "$1FF"), /Line 1 has a bad checksum.*Export it again/],
  [TANK.replace(/:00000001FF\s*$/, ""), /cut short/],
  [`Sketch uses 400 bytes\n${TANK}`, /Line 1 is not Intel HEX/],
  // It sets its stack to the end of a Leonardo's RAM.
  [program(0xc000, 0x2411, 0xbe1f, 0xefcf, 0xe0da, 0xbfde, 0xbfcd, 0xcfff), /Leonardo.*Choose an Uno/],
  [program(0x5000, 0x2000), /not for an AVR chip/],
  [record(0, 4, [0x08, 0x00]) + program(0xc000), /past the 256 kB of a Mega/],
  [TANK.repeat(20_000), /is too large: a Mega has 256 kB/],
];

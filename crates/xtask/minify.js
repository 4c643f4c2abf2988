// Joins and minifies the scripts and styles of a built site, in place, and names its files for their release.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { buildSync, transformSync } from "esbuild";
import { minify } from "terser";

/** What other people's pages ask for. These keep their names from one release to the next. */
const EMBED_ADDRESSES = ["perigee.js", "frame.js", "fences.js"];

const site = path.resolve(process.argv[2]);
const embed = path.join(site, "embed");
const manual = path.join(site, "manual");

await joinScripts(site, ["boot.js"]);
await joinScripts(embed, [...EMBED_ADDRESSES, "flashing.js", "sketch.js", "firmware.js"]);
await joinScripts(manual, ["manual.js", "search.js"]);
for (const file of filesIn(site).filter((it) => it.endsWith(".css"))) {
  fs.writeFileSync(file, transformSync(fs.readFileSync(file, "utf8"), { loader: "css", minify: true, charset: "utf8" }).code);
}
nameForRelease(embed, ["flashing.js", "flasher_bg.wasm", "simulator_bg.wasm", "sketch.js", "firmware.js", "bench_bg.wasm"]);
nameForRelease(manual, ["manual.js", "search.js", "sections.json"]);
nameForRelease(site, ["boot.js", "app_bg.wasm", "app.css", "icon.svg", "slots.woff2", "manual/manual.css"]);

/**
 * Leaves only the entries in a folder. Each takes in the other modules that it needs, so it is one download.
 * @param {string} folder
 * @param {string[]} entries
 */
async function joinScripts(folder, entries) {
  const { outputFiles } = buildSync({
    entryPoints: entries.map((name) => path.join(folder, name)),
    external: entries.map((name) => `./${name}`),
    outdir: folder,
    write: false,
    bundle: true,
    // The site may be built outside the checkout, away from its packages.
    nodePaths: [path.resolve("node_modules")],
    format: "esm",
    charset: "utf8",
  });
  for (const name of fs.readdirSync(folder).filter((it) => it.endsWith(".js"))) fs.rmSync(path.join(folder, name));
  for (const { path: file, text } of outputFiles) {
    // Terser's output is a few percent smaller after gzip than esbuild's.
    const { code = "" } = await minify(text, { module: true, ecma: 2022, compress: { passes: 3 } });
    fs.writeFileSync(file, code);
  }
}

/**
 * Puts one hash of these files in the name of each, so that no cache can mix two releases, and
 * corrects every address of one in the site.
 * @param {string} folder
 * @param {string[]} names
 */
function nameForRelease(folder, names) {
  const files = names.map((name) => path.join(folder, name));
  const hash = createHash("sha256");
  for (const file of files) hash.update(fs.readFileSync(file));
  const release = hash.digest("hex").slice(0, 8);
  const renamed = (/** @type {string} */ name) => name.replace(/\.\w+$/, `.${release}$&`);

  for (const referrer of filesIn(site).filter((it) => /\.(html|css|js)$/.test(it))) {
    // An address is known by its quotes, or by the brackets of CSS's url().
    const text = fs.readFileSync(referrer, "utf8").replace(/(?<=["(])[\w./]+(?=[")])/g, (address) => {
      const target = path.join(path.dirname(referrer), address);
      return files.includes(target) ? renamed(address) : address;
    });
    fs.writeFileSync(referrer, text);
  }
  for (const file of files) fs.renameSync(file, renamed(file));
}

/** @param {string} folder */
function filesIn(folder) {
  return fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => path.join(folder, name));
}

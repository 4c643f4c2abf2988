// Minifies every script and style sheet under a folder, in place, and joins the embed's modules.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { buildSync, transformSync } from "esbuild";
import { minify } from "terser";

/** What a page may ask for. These keep their names from one release to the next. */
const ADDRESSES = ["perigee.js", "frame.js", "fences.js"];
/** Each takes in the other modules that it needs, so it is one download. */
const EMBED_ENTRIES = [...ADDRESSES, "editor.js", "face.js", "listing.js", "flash.js", "flashing.js"];

const folder = process.argv[2];
const embed = path.resolve(folder, "embed");

const { outputFiles } = buildSync({
  entryPoints: EMBED_ENTRIES.map((name) => path.join(embed, name)),
  external: EMBED_ENTRIES.map((name) => `./${name}`),
  outdir: embed,
  write: false,
  bundle: true,
  format: "esm",
  charset: "utf8",
});
for (const name of fs.readdirSync(embed)) if (name.endsWith(".js")) fs.rmSync(path.join(embed, name));

// All that they load has the release in its name, so that a cache cannot mix two.
const modules = fs.readdirSync(embed).filter((name) => name.endsWith(".wasm"));
const hash = createHash("sha256");
for (const contents of [...outputFiles.map((it) => it.contents), ...modules.map((name) => fs.readFileSync(path.join(embed, name)))]) hash.update(contents);
const release = hash.digest("hex").slice(0, 8);
const versioned = (/** @type {string} */ name) => (ADDRESSES.includes(name) ? name : name.replace(".", `.${release}.`));
for (const name of modules) fs.renameSync(path.join(embed, name), path.join(embed, versioned(name)));
for (const { path: file, text } of outputFiles) {
  const linked = text.replace(/"(?:\.\/)?(\w+\.(?:js|wasm))"/g, (whole, name) => ([...EMBED_ENTRIES, ...modules].includes(name) ? `"./${versioned(name)}"` : whole));
  fs.writeFileSync(path.join(embed, versioned(path.basename(file))), linked);
}

for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  const file = path.join(folder, name);
  const source = () => fs.readFileSync(file, "utf8");
  if (name.endsWith(".css")) fs.writeFileSync(file, transformSync(source(), { loader: "css", minify: true, charset: "utf8" }).code);
  // Terser's output is a few percent smaller after gzip than esbuild's.
  if (name.endsWith(".js")) fs.writeFileSync(file, (await minify(source(), { module: true, ecma: 2022, compress: { passes: 3 } })).code ?? "");
}

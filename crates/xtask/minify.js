// Minifies every script and style sheet under a folder, in place, and joins the embed's modules.
import fs from "node:fs";
import path from "node:path";
import { buildSync, transformSync } from "esbuild";

/** What a page may ask for. Each takes in the other modules that it needs, so it is one download. */
const EMBED_ENTRIES = ["perigee.js", "frame.js", "editor.js", "flash.js", "flashing.js"];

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
for (const { path: file, contents } of outputFiles) fs.writeFileSync(file, contents);

for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  const loader = path.extname(name).slice(1);
  if (loader === "js" || loader === "css") {
    const file = path.join(folder, name);
    const format = loader === "js" ? "esm" : undefined;
    fs.writeFileSync(file, transformSync(fs.readFileSync(file), { loader, format, minify: true, charset: "utf8" }).code);
  }
}

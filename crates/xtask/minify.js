// Minifies every script and style sheet under a folder, in place, and joins the embed's modules.
import fs from "node:fs";
import path from "node:path";
import { buildSync, transformSync } from "esbuild";
import { minify } from "terser";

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
  const file = path.join(folder, name);
  const source = () => fs.readFileSync(file, "utf8");
  if (name.endsWith(".css")) fs.writeFileSync(file, transformSync(source(), { loader: "css", minify: true, charset: "utf8" }).code);
  // Terser's output is a few percent smaller after gzip than esbuild's.
  if (name.endsWith(".js")) fs.writeFileSync(file, (await minify(source(), { module: true, ecma: 2022, compress: { passes: 3 } })).code ?? "");
}

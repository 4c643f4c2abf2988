// Minifies every script and style sheet under a folder, in place.
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";

const folder = process.argv[2];
for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  const loader = path.extname(name).slice(1);
  if (loader === "js" || loader === "css") {
    const file = path.join(folder, name);
    const format = loader === "js" ? "esm" : undefined;
    fs.writeFileSync(file, transformSync(fs.readFileSync(file), { loader, format, minify: true, charset: "utf8" }).code);
  }
}

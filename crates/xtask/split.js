// Splits the app's or the embed's WebAssembly, so that what the first screen does not need is downloaded later.
// In the first part, each deferred function becomes an import, which web/js/later.js passes on to the
// second. The second works on the first's memory, tables and globals. wasm-opt then drops from each
// what it no longer reaches.
import fs from "node:fs";
import path from "node:path";
import binaryen from "binaryen";

/** The functions that wait, by a part of their names. One that is listed wrongly costs only time. A small one needs `#[inline(never)]`. */
const DEFERRED = {
  app: [
    /perigee_web::configure::(pages|backpack|silence|review|changes|panel|logo|preview)::/,
    /perigee_web::(tools|glyphs|share|reference)::(panel|checkup|command|markup|dialog)::/,
    /perigee_web::inspector::(panel|memory)::/,
    /perigee_web::ui::(easel|dialog|field::NumberField)\b/,
    /perigee_web::script::(figures::|drawing::.*::(draw|touch|insert_glyph)$)/,
    /perigee_web::connection::view::(PortBar|Heard|DemoUnit)/,
    /^<?perigee_flasher::(session|write|plan|checkup)::/,
    /^<?perigee_browser::operator::Shared.*::work/,
    /^<?perigee_script::(export|input::(program|log|traffic|literals|dump))::/,
    /perigee_render::svg::/,
  ],
  simulator: [
    /^<?perigee_script::(parse::screens|vocabulary::nearest|error::)/,
    /^perigee_script::parse::(arguments::(lock|screen|data)|steps::(hex|temperature))$/,
    /::(i2c_write|log_i2c_read|set_probe|compare_rates)$/,
    /^<perigee_emulator::(one_wire::Bus>::(search|transfer)|warning::Warning as core::fmt)/,
    /^<perigee_protocol::.*(Accepts|MissingCharacter|EncodeError|OutOfRange) as core::fmt/,
    /perigee_emulator::display::backpack::(?!Backpack as core::clone)|::(write_to_backpack|start_backpack|go_on_booting|fit_eeprom)$/,
    /^simulator_line_/,
  ],
};

const [folder, part] = /** @type {[string, keyof typeof DEFERRED]} */ (process.argv.slice(2));
const whole = fs.readFileSync(path.join(folder, `${part}_bg.wasm`));
const { BulkMemory, BulkMemoryOpt, Multivalue, MutableGlobals, NontrappingFPToInt, ReferenceTypes, SignExt } = binaryen.Features;
const [first, second] = [0, 1].map(() => binaryen.readBinary(whole));
for (const module of [first, second]) module.setFeatures(BulkMemory | BulkMemoryOpt | Multivalue | MutableGlobals | NontrappingFPToInt | ReferenceTypes | SignExt);

/** @template T @param {number} count @param {(index: number) => T} item */
const each = (count, item) => Array.from({ length: count }, (_, index) => item(index));

for (const { name } of each(second.getNumExports(), (it) => binaryen.getExportInfo(second.getExportByIndex(it)))) second.removeExport(name);
for (const { name } of each(second.getNumElementSegments(), (it) => binaryen.getElementSegmentInfo(second.getElementSegmentByIndex(it)))) second.removeElementSegment(name);
second.setMemory(first.getMemoryInfo().initial, -1, null, []);
second.addMemoryImport("0", "first", "memory");
for (const { name } of each(first.getNumTables(), (it) => binaryen.getTableInfo(first.getTableByIndex(it)))) {
  first.addTableExport(name, `table ${name}`);
  second.addTableImport(name, "first", `table ${name}`);
}
for (const { name, type, mutable } of each(first.getNumGlobals(), (it) => binaryen.getGlobalInfo(first.getGlobalByIndex(it)))) {
  first.addGlobalExport(name, `global ${name}`);
  second.removeGlobal(name);
  second.addGlobalImport(name, "first", `global ${name}`, type, mutable);
}

const functions = each(first.getNumFunctions(), (it) => binaryen.getFunctionInfo(first.getFunctionByIndex(it)));
/** Without binaryen's escapes and the crates' hashes. @param {string} name */
const readable = (name) => name.replace(/\\([0-9a-f]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16))).replace(/\[[0-9a-f]+\]/g, "");
// The first screen makes and drops values of deferred types too.
const isDeferred = (/** @type {string} */ name) => DEFERRED[part].some((it) => it.test(name)) && !/^<?(core|alloc)::|::Plan as core::clone/.test(name);
functions.filter((it) => !it.module && isDeferred(readable(it.name))).forEach(({ name, params, results }, index) => {
  first.removeFunction(name);
  first.addFunctionImport(name, "later", index.toString(36), params, results);
  second.addFunctionExport(name, index.toString(36));
});

binaryen.setDebugInfo(true);
fs.writeFileSync(path.join(folder, `${part}_bg.wasm`), first.emitBinary());
fs.writeFileSync(path.join(folder, `${part}_later.wasm`), second.emitBinary());

const bindings = path.join(folder, `${part}.js`);
const [source, ownImports] = [fs.readFileSync(bindings, "utf8"), "= __wbg_get_imports();"];
if (!source.includes(ownImports)) throw new Error("wasm-bindgen no longer makes its imports as this script expects");
const preamble = `import { later } from "./later.js";\nconst withLater = later(new URL("./${part}_later.wasm", import.meta.url), () => wasm);`;
fs.writeFileSync(bindings, `${preamble}\n${source.replaceAll(ownImports, "= withLater(__wbg_get_imports());")}`);

// A display's script and bytes, which light up with its cells.
import { adopt, make, makeSvg } from "./shadow.js";
import { kinds_in } from "./simulator.js";

const STYLES = `
.listing{display:grid;grid-template:minmax(0,1fr) auto/minmax(0,1fr);gap:6px}
@container (width>=640px){
  :host([listing]) .layout{display:grid;grid-template-columns:1fr 1fr;gap:14px}
  .listing{height:auto;min-height:13em;margin:0;contain:size}
  .keys{margin-top:1cqw}
}
.lines{position:relative;overflow:auto;padding:4px 0;border:1px solid #8886;border-radius:6px;font:12.5px/1.6 ui-monospace,monospace}
.lines div{display:flex;flex-wrap:wrap;column-gap:2ch;min-width:min-content;min-height:1.6em;padding:0 8px;cursor:default}
.source{white-space:pre}
.bytes{margin-left:auto;font-size:11px;line-height:20px;text-align:right;opacity:.8}
.source>*{color:color-mix(in srgb,currentColor 42%,var(--hue))}
.c{--hue:#2b7fff}.k{--hue:#a855f7}.a{--hue:#e8620c}.t{--hue:#16a34a}.n{--hue:#888;font-style:italic}
[data-slot]{font-size:0}
[data-slot]::before{content:attr(data-slot);display:inline-block;width:11px;border:1px solid;border-radius:50%;font-size:9px;line-height:11px;text-align:center;vertical-align:1px}
.lines [aria-selected=true]{background:#ff5a1f33}
.controls button{margin-right:6px;padding:3px 12px;border:1px solid #888;border-radius:6px;background:none;color:inherit;font:13px/18px system-ui,sans-serif;cursor:pointer}
.marks{position:absolute;inset:0;width:100%;height:100%;pointer-events:none;fill:#ff5a1f22;stroke:#ff5a1f;stroke-width:2px}
@media print{.controls,.marks{display:none}.listing{height:auto;contain:none}.source{white-space:pre-wrap}}`;

/** The characters for the glyph slots. Many systems have no font for them, so the styles draw them. */
const SLOTS = "⓪①②③④⑤⑥⑦";

/**
 * @param {import("./body.js").Body} body
 * @param {string} script The one that the simulator has played.
 * @param {import("./stage.js").Stage} stage
 * @returns {import("./display.js").Follower}
 */
export function showListing(body, script, stage) {
  adopt(body.root, STYLES);
  const { simulator } = stage;
  const rows = script.split("\n").map((text, index) => {
    const bytes = body.error.hidden ? simulator.line_bytes(index + 1) : "";
    const row = make("div", { id: `line-${index + 1}`, role: "option", "aria-selected": "false" }, coloured(text), make("span", { class: "bytes" }, bytes));
    row.onpointerenter = () => light(index + 1);
    return row;
  });
  const lines = make("div", { class: "lines", role: "listbox", "aria-label": "Script and bytes", tabindex: "0" }, ...rows);
  const play = make("button");
  const step = make("button", {}, "Step");
  const outline = makeSvg("path");
  const marks = makeSvg("svg", { class: "marks", "aria-hidden": "true" }, outline);
  let lit = 0;

  /** @param {number} line Counted from 1; 0 is none. */
  function light(line) {
    rows[lit - 1]?.setAttribute("aria-selected", "false");
    lit = line;
    rows[lit - 1]?.setAttribute("aria-selected", "true");
    if (line) lines.setAttribute("aria-activedescendant", `line-${line}`);
    follow();
  }

  /** Scrolls the listing, and never the page. @param {number} line */
  function reveal(line) {
    light(line);
    const row = rows[line - 1];
    if (row) lines.scrollTop = Math.min(row.offsetTop, Math.max(lines.scrollTop, row.offsetTop + row.offsetHeight - lines.clientHeight));
  }

  function follow() {
    Object.assign(play, { textContent: body.pause.textContent, hidden: body.pause.hidden });
    marks.setAttribute("viewBox", `0 0 ${simulator.image_width()} ${simulator.image_height()}`);
    outline.setAttribute("d", lit && !body.listing.hidden ? simulator.line_outline(lit) : "");
  }

  lines.onkeydown = (event) => {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    reveal(Math.max(1, Math.min(lit + by, rows.length)));
  };
  lines.onpointerleave = body.glass.onpointerleave = () => light(0);
  body.glass.onpointermove = body.glass.onpointerdown = ({ clientX, clientY }) => {
    const { left, top, width } = body.glass.getBoundingClientRect();
    const scale = simulator.image_width() / width;
    reveal(simulator.line_at(Math.max(0, clientX - left) * scale, Math.max(0, clientY - top) * scale));
  };
  play.onclick = () => body.pause.click();
  step.onclick = () => stage.change(() => reveal(simulator.line_step()));
  body.glass.querySelector(".marks")?.remove();
  body.canvas.after(marks);
  body.listing.replaceChildren(lines, make("div", { class: "controls" }, play, step));
  return follow;
}

/**
 * A line in the colours of the app's editor. They are mixed with the page's text colour, which suits them to any background.
 * @param {string} line
 */
function coloured(line) {
  const characters = [...line].map((it) => (SLOTS.includes(it) ? make("span", { "data-slot": `${SLOTS.indexOf(it)}` }, it) : it));
  const source = make("span", { class: "source" });
  for (const [run, kind] of kinds_in(line).matchAll(/(.)\1*/g)) {
    const stretch = make("span", { class: kind });
    for (const character of characters.splice(0, run.length)) stretch.append(character);
    source.append(stretch);
  }
  source.normalize();
  return source;
}

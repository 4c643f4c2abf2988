// What <perigee-display> looks like. It has its final size before any WebAssembly has loaded.
import { ERROR_STYLE, adopt, make } from "./shadow.js";
import { Status } from "./simulator.js";

// The text and the bar wait behind the canvas, where they need no layer of their own.
const STYLES = `
:host{display:block;container-type:inline-size}
:host([hidden]),[hidden]{display:none!important}
:host([bezel]) .bezel{padding:3cqw;border-radius:2cqw;background:linear-gradient(#34373d,#1c1e22)}
.glass{position:relative;z-index:0;container-type:inline-size;background:#16181b}
canvas{display:block;width:100%;contain:size;pointer-events:none}
pre{position:absolute;inset:0;margin:0;overflow:hidden}
.text{contain:strict;display:grid;place-content:center;color:transparent;font:calc(156cqw/var(--columns))/1 monospace;line-height:calc(152cqw/var(--columns))}
.error{${ERROR_STYLE};overflow:auto;white-space:pre-wrap}
.bar{position:absolute;right:0;bottom:0;display:flex}
.text,.bar{z-index:-1}
.glass:hover>*,.bar:focus-within,.bar.paused{z-index:0}
.bar>*{padding:4px 8px;border:0;background:#16181b;color:#fff;font:12px/16px system-ui,sans-serif;cursor:pointer}
.keys{display:grid;grid-template-columns:repeat(var(--across),minmax(24px,2.2em));gap:4px;justify-content:center;padding-top:8px}
.keys button{grid-area:var(--place);aspect-ratio:1;padding:0;border:0;border-radius:22%;background:#464a51;color:#fff;font:10px monospace;cursor:pointer;touch-action:manipulation}
.keys button:active{background:#16181b}
.keys i{grid-column:4;place-self:center;width:12px;height:12px;border-radius:50%}
.inferred{margin:0;font:12px/20px system-ui,sans-serif}
.editor{height:9em;margin-top:8px}`;

/** The 1U's keys: name, legend, place on the panel, and row and column in the matrix. */
const PANEL = /** @type {const} */ ([
  ["Top left", "", "1/1", 1, 1],
  ["Up", "▲", "1/2", 1, 2],
  ["Left", "◀", "2/1", 2, 1],
  ["Centre", "●", "2/2", 2, 2],
  ["Right", "▶", "2/3", 1, 3],
  ["Bottom left", "", "3/1", 3, 1],
  ["Down", "▼", "3/2", 3, 2],
]);

const LED_COLOURS = [["dark", "#16181b"], ["green", "#35e05a"], ["red", "#ff3b30"], ["yellow", "#ffc21a"]];

export class Face {
  canvas = make("canvas", { "aria-hidden": "true" });
  /** Unseen, for screen readers and for copying. */
  text = new Text();
  error = make("pre", { class: "error", role: "alert", tabindex: "0", hidden: "" });
  pause = make("button", { hidden: "" });
  link = make("a", { target: "_blank", rel: "noopener", part: "link" }, "Open in Perigee");
  #bar = make("div", { class: "bar" }, this.pause, this.link);
  editor = make("div", { class: "editor", hidden: "" });
  #glass = make("div", { class: "glass", role: "group", part: "glass" }, this.canvas, make("pre", { class: "text" }, this.text), this.error, this.#bar);
  #keys = make("div", { class: "keys", role: "group", "aria-label": "Keypad", part: "keypad" });
  #inferred = make("p", { class: "inferred" });
  #status = -1;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.root = host.attachShadow({ mode: "open" });
    adopt(this.root, STYLES);
    this.root.append(make("div", { class: "bezel", part: "bezel" }, this.#glass, this.#keys), this.#inferred, this.editor);
  }

  /**
   * @param {string} name
   * @param {import("./models.js").Shape} shape
   * @param {((row: number, column: number, down: boolean) => void) | null} onKey Without one there is no keypad.
   */
  shapeFor(name, [columns, width, height, keys, inferred], onKey) {
    this.canvas.style.aspectRatio = `${width}/${height}`;
    this.#glass.style.setProperty("--columns", `${columns}`);
    this.#glass.setAttribute("aria-label", `${name} display`);
    this.#inferred.hidden = !inferred;
    this.#inferred.textContent = inferred ? `${name}: inferred from its siblings' manuals` : "";

    const [down, across] = keys === "panel" ? [3, 4] : keys;
    this.#keys.hidden = !onKey || !down;
    this.#keys.style.setProperty("--across", `${across}`);
    this.#keys.replaceChildren();
    this.#status = -1;
    if (!onKey) return;
    const matrix = Array.from({ length: down * across }, (_, index) => {
      const [row, column] = [Math.floor(index / across) + 1, (index % across) + 1];
      return /** @type {const} */ ([`Row ${row}, column ${column}`, `${row},${column}`, "auto", row, column]);
    });
    for (const [label, legend, place, row, column] of keys === "panel" ? PANEL : matrix) {
      const key = make("button", { "aria-label": label }, legend);
      key.style.setProperty("--place", place);
      key.onpointerdown = () => onKey(row, column, true);
      key.onpointerup = key.onpointerleave = () => onKey(row, column, false);
      // The keyboard and assistive technology click without pressing.
      key.onclick = (event) => event.detail || [true, false].forEach((isDown) => onKey(row, column, isDown));
      this.#keys.append(key);
    }
    if (keys === "panel") this.#keys.append(...[1, 2, 3].map(() => make("i", { role: "img", "aria-label": "LED" })));
  }

  /** Sets the pause button and the LEDs. @param {number} status As the simulator gives it. */
  showStatus(status) {
    // Even setting an attribute to what it is costs a pass over the styles.
    if (this.#status === status) return;
    this.#status = status;
    const action = status & Status.HasWaits ? (status & Status.IsPlaying ? "Pause" : "Play") : "";
    this.pause.textContent = action;
    this.pause.hidden = !action;
    this.#bar.classList.toggle("paused", action === "Play");
    this.#keys.querySelectorAll("i").forEach((led, index) => {
      const [name, colour] = LED_COLOURS[(status >> (2 * index)) & 3];
      led.style.background = colour;
      led.ariaLabel = `LED ${index + 1}: ${name}`;
    });
  }

  /** @param {string} message */
  showError(message) {
    this.error.hidden = !message;
    this.error.textContent = message;
  }
}

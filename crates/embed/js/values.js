// The values of a display's script: what the page has set them to, and the clock.

/** @typedef {import("./simulator.js").Simulator} Simulator */
/** @typedef {number | string | null} Datum `null` is a number that has no reading. */
/** @typedef {{ name: string, datum: Datum, scale?: { min: number, max: number, decimals: number } }} Value */

/** A line that declares a value. */
export const DECLARATION = /^[ \t]*value\s/gim;

export class Values {
  /** They outlast a script, and hold for the next one that has those names. @type {Map<string, string | undefined>} */
  #given = new Map();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * Sets all of them, or throws and sets none.
   * @param {Simulator} simulator
   * @param {[string, string | undefined][]} entries
   */
  set(simulator, entries) {
    for (const [name, text] of entries) {
      const refusal = simulator.check_value(name, text);
      if (refusal) throw new RangeError(refusal);
    }
    for (const [name, text] of entries) {
      this.#given.set(name.toLowerCase(), text);
      simulator.set_value(name, text);
    }
  }

  /** For a script that has just started. @param {Simulator} simulator */
  restore(simulator) {
    for (const [name, text] of this.#given) simulator.set_value(name, text);
    tellTime(simulator);
  }

  /** Runs the clock, if the script needs it. @param {import("./stage.js").Stage} [stage] Without one, it stops. */
  keepTime(stage) {
    clearTimeout(this.#timer);
    if (!stage?.simulator.needs_clock()) return;
    this.#timer = setTimeout(() => this.keepTime(stage), 1000 - (Date.now() % 1000));
    stage.change(tellTime);
  }
}

/** @param {Simulator} simulator */
function tellTime(simulator) {
  const now = new Date();
  simulator.set_clock(now.getFullYear(), Uint8Array.of(now.getMonth() + 1, now.getDate(), now.getDay(), now.getHours(), now.getMinutes(), now.getSeconds()));
}

/**
 * What `set()` was given, as the simulator takes it.
 * @param {unknown} values
 * @returns {[string, string | undefined][]}
 */
export function entriesOf(values) {
  const isDatum = (/** @type {unknown} */ it) => it === null || ["number", "string"].includes(typeof it);
  const isPlain = Object.prototype.toString.call(values) === "[object Object]";
  const entries = Object.entries(values ?? {});
  if (!isPlain || !entries.every(([, datum]) => isDatum(datum))) throw new TypeError("set() takes an object of numbers and texts, as in { level: 70 }");
  return entries.map(([name, datum]) => [name, datum?.toString()]);
}

/** @param {Simulator} simulator @returns {Value[]} */
export function valuesOf(simulator) {
  /** @type {Value[]} */
  const values = [];
  for (;;) {
    const [name, min, max, decimals, ...rest] = simulator.describe_value(values.length).split(" ");
    if (!name) return values;
    const text = rest.join(" ");
    const scale = { min: Number(min), max: Number(max), decimals: Number(decimals) };
    values.push(min ? { name, scale, datum: text ? Number(text) : null } : { name, datum: text });
  }
}

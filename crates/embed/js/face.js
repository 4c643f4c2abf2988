// The bezel, keys and LEDs, drawn from the same description as the app's.
import { FACES, LEDS, LEGEND, PLATES } from "./plates.js";
import { adopt, make, makeSvg, onPressAndRelease } from "./shadow.js";

const STYLES = `
.keys{position:relative;container-type:inline-size}
.plate{position:absolute;inset:0;width:100%;height:100%}
.key{position:absolute;display:grid;place-items:center;padding:0;border:0;background:none;color:${LEGEND[0]};font-family:monospace;touch-action:manipulation;user-select:none}
button.key{cursor:pointer}
button.key:active{background:#0007}
.key:focus-visible{outline:2px solid #ffb454}`;

/** @typedef {import("./plates.js").Plate} Plate */
/** @typedef {(row: number, column: number, down: boolean) => void} OnKey */

/**
 * @param {import("./body.js").Body} body
 * @param {string} model
 * @param {boolean} hasBezel
 * @param {OnKey | null} onKey Without one, keys are only drawn.
 * @returns {import("./display.js").Follower}
 */
export function showFace(body, model, hasBezel, onKey) {
  adopt(body.root, STYLES);
  const [module, keypad] = FACES[model].map((index) => PLATES[index]);
  /** @type {{ element: HTMLElement, index: number, name: string, symbol: string | null }[]} */
  const caps = [];
  /** @type {SVGElement[]} */
  let leds = [];
  /** @type {(typeof caps)[number] | undefined} */
  let lastPressed;

  /** @param {Plate} plate */
  function parts(plate) {
    const svg = makeSvg("svg", { class: "plate", viewBox: `0 0 ${plate.width} ${plate.height}` }, ...plate.shapes.map(rectangle));
    const lights = plate.leds.map((area) => rectangle([area, area[2], "none"]));
    svg.append(...lights);
    leds = [...leds, ...lights];
    const keys = plate.keys.map(([area, radius, row, column, index, name, symbol]) => {
      const element = onKey ? make("button", { class: "key" }) : make("span", { class: "key", "aria-hidden": "true" });
      const unit = 100 / plate.width;
      element.style.cssText = `${placing(area, plate)};border-radius:${radius * unit}cqw;font-size:${LEGEND[1] * unit}cqw`;
      const cap = { element, index, name, symbol };
      caps.push(cap);
      if (onKey) {
        onPressAndRelease(element, (down) => {
          if (down) lastPressed = cap;
          onKey(row, column, down);
        });
      }
      return element;
    });
    return [svg, make("div", onKey && keys.length ? { role: "group", "aria-label": "Keypad" } : {}, ...keys)];
  }

  while (body.module.firstChild !== body.glass) body.module.firstChild?.remove();
  if (hasBezel && module.glass) {
    body.module.prepend(...parts(module));
    body.glass.style.cssText += `;${placing(module.glass, module)}`;
  }
  body.keys.replaceChildren(...(keypad && !body.keys.hidden ? parts(keypad) : []));

  return ({ simulator, status }) => {
    for (const { element, index, name, symbol } of caps) {
      const legend = symbol ?? simulator.key_legend(index);
      if (element.textContent === legend && element.ariaLabel) continue;
      Object.assign(element, { textContent: legend, ariaLabel: symbol === null ? `${legend}, ${name}` : name });
    }
    leds.forEach((led, index) => {
      const [name, fill] = LEDS[(status >> (2 * index)) & 3];
      if (led.getAttribute("fill") === fill) return;
      led.setAttribute("fill", fill);
      led.style.filter = `drop-shadow(0 0 6px ${fill})`;
      Object.assign(led, { role: "img", ariaLabel: `LED ${index + 1}: ${name}` });
    });
    if (lastPressed) body.lastKey.textContent = `${lastPressed.name} sends ${inWords(simulator.key_legend(lastPressed.index))}`;
    lastPressed = undefined;
  };
}

/** @param {string} legend A character, or two hex digits. */
function inWords(legend) {
  return legend.length > 1 ? `0x${legend}` : `“${legend}”, 0x${legend.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** @param {import("./plates.js").Shape} shape */
function rectangle([[x, y, width, height], rx, fill]) {
  return makeSvg("rect", { x, y, width, height, rx, fill });
}

/** @param {import("./plates.js").Area} area @param {Plate} plate */
function placing([x, y, width, height], plate) {
  const across = 100 / plate.width;
  const down = 100 / plate.height;
  return `left:${x * across}%;top:${y * down}%;width:${width * across}%;height:${height * down}%`;
}

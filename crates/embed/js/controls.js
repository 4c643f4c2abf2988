// A slider or a box for each of a script's values.
import { adopt, make } from "./shadow.js";
import { valuesOf } from "./values.js";

const STYLES = `
.values{display:grid;grid-template-columns:auto minmax(0,1fr) auto;grid-auto-rows:32px;gap:0 10px;align-items:center;font:14px system-ui,sans-serif}
.values label{display:contents}
.values input{box-sizing:border-box;width:100%;margin:0;accent-color:var(--perigee-accent,light-dark(#9c4400,#f08a3c))}
.values [type=text]{grid-column:span 2;padding:3px 6px;border:1px solid #888;border-radius:4px;background:none;color:inherit;font:inherit}
.values span+input+span{min-width:5ch;text-align:right;font-variant-numeric:tabular-nums}
@media print{.values{display:none}}`;

/**
 * @param {import("./body.js").Body} body
 * @param {import("./stage.js").Stage} stage
 * @param {(values: Record<string, string>) => void} set
 * @returns {import("./display.js").Follower}
 */
export function showControls(body, stage, set) {
  adopt(body.root, STYLES);
  const controls = valuesOf(stage.simulator).map(({ name, scale }) => {
    const range = scale && { type: "range", min: `${scale.min}`, max: `${scale.max}`, step: `1e-${scale.decimals}` };
    const input = make("input", range ?? { type: "text" });
    const reading = make("span", { "aria-hidden": "true" });
    input.oninput = () => set({ [name]: input.value });
    return { input, reading, label: make("label", {}, make("span", {}, name), input, ...(scale ? [reading] : [])) };
  });
  body.values.replaceChildren(...controls.map((it) => it.label));

  return () => {
    for (const [index, { datum, scale }] of valuesOf(stage.simulator).slice(0, controls.length).entries()) {
      const { input, reading } = controls[index];
      const text = typeof datum === "number" ? datum.toFixed(scale?.decimals) : (datum ?? "--");
      // Setting what it has already would move the caret.
      if (datum !== null && input.value !== text) input.value = text;
      if (reading.textContent !== text) reading.textContent = text;
    }
  };
}

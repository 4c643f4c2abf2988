// An element needs its model before the WebAssembly has loaded, so this mirrors `PartNumber::parse`.
import { COLOURS, MODELS, UNSEEN_OPTIONS } from "./models.js";

/**
 * The model and colour in a part number such as LK204-25-WB-E. One that is unknown is its own model.
 * @param {string} text
 */
export function readPartNumber(text) {
  const parts = text.toUpperCase().split("-");
  const colours = parts.filter((part, index) => index && COLOURS.includes(part));
  const name = parts.filter((part) => !colours.includes(part) && !UNSEEN_OPTIONS.includes(part)).join("-");
  const model = Object.keys(MODELS).find((it) => it.toUpperCase() === name);
  return model && colours.length < 2 ? { model, colour: colours[0] ?? "" } : { model: text, colour: "" };
}

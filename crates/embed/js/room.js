// An element takes its room before the WebAssembly, which reads part numbers, has loaded.
import { DEFAULT_MODEL, MODELS } from "./models.js";

const wordsOf = (/** @type {string} */ name) => name.toUpperCase().split("-");
const LONGEST_FIRST = Object.keys(MODELS).sort((one, other) => other.length - one.length);

/**
 * The model to make room for: the one with the longest name whose words are all in the attribute.
 * @param {string} attribute
 */
export function likelyModel(attribute) {
  const given = wordsOf(attribute);
  return LONGEST_FIRST.find((name) => wordsOf(name).every((word) => given.includes(word))) ?? DEFAULT_MODEL;
}

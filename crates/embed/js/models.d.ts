// The build writes models.js from the table of models.
export type Shape = [
  columns: number,
  /** In thousandths of the width, without the bezel and with it. */
  bareHeight: number,
  height: number,
  /** The 1U's own keys, or a loose keypad's width and height in the same units. */
  keys: "panel" | [number, number] | null,
  inferred: boolean,
];

export const DEFAULT_MODEL: string;
export const MODELS: Record<string, Shape>;

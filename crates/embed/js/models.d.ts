// The build writes models.js from the table of models.
export type Shape = [
  columns: number,
  /** The glass's proportions. */
  width: number,
  height: number,
  /** The 1U's seven keys, or a matrix's rows and columns. */
  keys: "panel" | [number, number],
  inferred: boolean,
];

export const DEFAULT_MODEL: string;
export const MODELS: Record<string, Shape>;
export const COLOURS: string[];
export const UNSEEN_OPTIONS: string[];

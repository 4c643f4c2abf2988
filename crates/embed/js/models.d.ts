// The build writes models.js from the table of models.
export interface Shape {
  columns: number;
  /** The glass's width over its height, for CSS. */
  ratio: string;
  /** The 1U's seven keys, or a matrix's rows and columns. */
  keys: "panel" | [number, number];
  inferred: boolean;
}

export const DEFAULT_MODEL: string;
export const MODELS: Record<string, Shape>;

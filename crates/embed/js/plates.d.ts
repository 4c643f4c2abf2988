// The build writes plates.js from crates/render/src/face.rs.
export type Area = [x: number, y: number, width: number, height: number];
export type Shape = [area: Area, radius: number, fill: string];
export type KeyCap = [area: Area, radius: number, row: number, column: number, index: number, name: string, symbol: string | null];

export interface Plate {
  width: number;
  height: number;
  shapes: Shape[];
  glass: Area | null;
  keys: KeyCap[];
  leds: Area[];
}

export const PLATES: Plate[];
/** Each model's module, and its loose keypad if it has one, as places in `PLATES`. */
export const FACES: Record<string, number[]>;
/** In the order of the simulator's status bits. */
export const LEDS: [name: string, colour: string][];
export const LEGEND: [colour: string, size: number];

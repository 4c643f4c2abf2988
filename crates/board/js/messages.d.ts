// What a page and the firmware's worker tell each other. Each message is one of these, as JSON text.

/** What the owner has overruled. What is left out is found, or is as from the factory. */
export interface Wiring {
  /** "Serial", "Serial1" to "Serial3", "Wire", or the pin that SoftwareSerial sends on, such as "pin 3". */
  port?: string;
  /** The pin that SoftwareSerial listens on. */
  receivePin?: number;
  /** The rate that the display is set to. */
  baud?: number;
  /** The I2C address that the display is set to, in 7 bits. */
  address?: number;
}

export interface Load {
  /** The bytes of the `.hex` file. */
  file: number[] | Uint8Array;
  /** A model's exact name. */
  model: string;
  isOlder?: boolean;
  wiring?: Wiring;
  /** The address of the worker's WebAssembly, if it may not be beside the worker. */
  wasm?: string;
}

export type Order =
  /** Starts a firmware. The sliders and buttons stay as they were, and so does a pause. */
  | ({ type: "load" } & Load)
  | { type: "run"; isRunning: boolean }
  /** Switches the board and the display on anew. */
  | { type: "reset" }
  | { type: "key"; row: number; column: number; isDown: boolean }
  /** `value` is what `analogRead` is to give, 0 to 1023. */
  | { type: "analog"; channel: number; value: number }
  | { type: "button"; pin: number; isPressed: boolean };

/** A page keeps a display of its own for the glass, and gives it `bytes`. Its warnings are these, not that one's. */
export interface BenchNews {
  /** Whether that display is to be replaced by a new one, before it is given `bytes`. */
  isRestarted: boolean;
  /** What the display has heard since the last news, garbled as it would be. */
  bytes: number[];
  /** All since the restart, each once. */
  warnings: string[];
  /** Where each of those first arose, counting all bytes that the display has heard. */
  warningOffsets: number[];
  /** The latest text on each port that the display is not on. */
  consoles: { port: string; text: string }[];
  /** Every port that the sketch has sent on. */
  ports: string[];
  port: string | null;
  /** The sketch's rate on that port. */
  baud: number | null;
  /** The display's I2C address, in 7 bits. */
  address: number;
  /** What the display would have to be set to, where the sketch does not reach it. */
  wantedBaud: number | null;
  wantedAddress: number | null;
  /** Why nothing reaches the display, with the remedy. */
  problem: string | null;
}

export interface News extends BenchNews {
  /** The board and the wiring, in a sentence. */
  summary: string;
  receivePin: number | null;
  /** The inputs that the sketch has read, or that have been set. */
  sliders: { channel: number; name: string; value: number }[];
  buttons: { pin: number; name: string; isPressed: boolean }[];
}

/** Each `load` gets one answer, in order: news with `answersLoad`, a refusal or a failure. */
export type Report =
  /** `speed` is simulated time over real time, lately: at most 1. */
  | ({ type: "news"; speed: number; answersLoad: boolean } & News)
  /** The file or the wiring was refused, and the firmware before it goes on. */
  | { type: "refused"; message: string }
  /** The worker's own WebAssembly did not load. The next `load` tries again. */
  | { type: "failed"; message: string };

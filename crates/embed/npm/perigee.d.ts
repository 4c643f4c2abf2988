/** Something that real hardware would get wrong without a word. */
export interface Warning {
  /** Where it starts, counting all bytes that the display has received. */
  offset: number;
  message: string;
}

/** The same as `perigee run --output json` prints. */
export interface DisplayState {
  format: "perigee-state/1";
  model: string;
  inferred: boolean;
  cells: number[][];
  text: string[];
  dots: string[];
  cursor: { column: number; row: number; underline: boolean; block: boolean };
  backlight: boolean;
  brightness: number;
  contrast: number;
  /** Red, green and blue, which only a backlight of many colours shows. */
  colour: [number, number, number];
  lock: number;
  i2c_address: number;
  baud: number | null;
  gpo: boolean[];
  remember: boolean;
  writes: number;
  replies: number[];
  replies_dropped: number;
  i2c_reads: number[];
  pending: number;
  warnings: Warning[];
  warnings_dropped: number;
}

export interface DisplayEventMap extends HTMLElementEventMap {
  /** Bytes that the display sent: replies and keys. */
  reply: CustomEvent<Uint8Array>;
  warning: CustomEvent<Warning>;
}

export interface FlashEventMap extends HTMLElementEventMap {
  /** The write has ended, or was never begun. */
  finish: CustomEvent<{ done: boolean; summary: string }>;
  /** The closing check that followed a write has ended, or was skipped. */
  check: CustomEvent<{ done: boolean; summary: string }>;
}

/** Calls made before `ready` are kept, in order. Each promise settles when its call has been made. */
export class PerigeeDisplay extends HTMLElement {
  /** Rejects if the WebAssembly, the `src` or the `firmware` cannot be loaded. */
  readonly ready: Promise<void>;
  /** `null` until ready. */
  readonly state: DisplayState | null;
  /** What the script's values hold now, or `null` until ready. A number that has no reading is `null`. */
  readonly values: Record<string, number | string | null> | null;
  /** Sets some of the script's values. If it lacks one of them, or a number is none, this rejects and sets nothing. */
  set(values: Record<string, number | string | null>): Promise<void>;
  write(bytes: ArrayLike<number> | ArrayBuffer): Promise<void>;
  /** Runs a script at once; its waits pass in simulated time. Rejects on an error in it. */
  run(script: string): Promise<void>;
  /** Starts a script in real time or, without one, resumes or replays the last. */
  play(script?: string): Promise<void>;
  pause(): Promise<void>;
  /** Rows and columns count from 1. */
  press(row: number, column: number): Promise<void>;
  /** The press counts, however short it was. */
  release(row: number, column: number): Promise<void>;
  powerCycle(options?: { override?: boolean }): Promise<void>;
  addEventListener<Type extends keyof DisplayEventMap>(
    type: Type,
    listener: (event: DisplayEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
}

export class PerigeeFlash extends HTMLElement {
  addEventListener<Type extends keyof FlashEventMap>(
    type: Type,
    listener: (event: FlashEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "perigee-display": PerigeeDisplay;
    "perigee-flash": PerigeeFlash;
  }
}

/** What JSX can give either element. */
export interface CommonProps<Element> {
  key?: string | number;
  ref?: { current: Element | null } | ((element: Element | null) => void) | null;
  id?: string;
  className?: string;
  style?: object;
  hidden?: boolean;
  children?: unknown;
}

export interface DisplayProps extends CommonProps<PerigeeDisplay> {
  model?: string;
  colour?: string;
  color?: string;
  src?: string;
  app?: string;
  /** The address of a `.hex` file, which runs in place of a script. */
  firmware?: string;
  port?: string;
  "receive-pin"?: number | string;
  baud?: number | string;
  address?: number | string;
  bezel?: boolean | "";
  keypad?: boolean | "";
  autoplay?: boolean | "";
  loop?: boolean | "";
  editable?: boolean | "";
  listing?: boolean | "";
  controls?: boolean | "";
}

export interface FlashProps extends CommonProps<PerigeeFlash> {
  profile?: string;
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "perigee-display": DisplayProps;
      "perigee-flash": FlashProps;
    }
  }
}

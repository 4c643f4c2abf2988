// Scripts for a page, which stand in for what a pseudo-terminal cannot do.

/**
 * Makes the chooser give a unit that answers only the queries in `answers`, by their command byte.
 * @param {Record<number, number[]>} answers
 */
export function chooseUnit(answers) {
  const port = {
    getInfo: () => ({}),
    async open() {
      let reply;
      let previous;
      port.readable = new ReadableStream({ start: (controller) => void (reply = controller) });
      port.writable = new WritableStream({
        write(bytes) {
          for (const byte of bytes) {
            if (previous === 0xfe && answers[byte]) reply.enqueue(Uint8Array.from(answers[byte]));
            previous = byte;
          }
        },
      });
    },
    close: async () => {},
  };
  navigator.serial.requestPort = async () => port;
}

/**
 * Lists a twin with the same USB id beside the real port, and counts its openings in `window.twinOpenings`.
 * `window.listing` says how the real one is listed: "as before", "not at all", or "anew", which is
 * as another object, as after a real replugging. The chooser always gives the real one.
 */
export async function listTwin() {
  const [real] = await navigator.serial.getPorts();
  const twin = { getInfo: () => real.getInfo(), open: async () => void window.twinOpenings++ };
  const renewed = {
    getInfo: () => real.getInfo(),
    open: (options) => real.open(options),
    close: () => real.close(),
    get readable() {
      return real.readable;
    },
    get writable() {
      return real.writable;
    },
  };
  const listings = { "as before": [twin, real], "not at all": [twin], anew: [twin, renewed] };
  window.twinOpenings = 0;
  window.listing = "as before";
  navigator.serial.getPorts = async () => listings[window.listing];
  navigator.serial.requestPort = async () => real;
}

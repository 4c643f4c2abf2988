// pyserial's own clients against each kind of port of `perigee simulate`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { example } from "../../support/docs.js";
import { nullModem, ptyDisplay, simulatedDisplay } from "../../support/pty.js";
import { PERIGEE, bytesOf, eventually, python, rowsOf, run, scratch, start } from "../../support/tools.js";

const MODEL = "LK204-7T-1U";
const DOCUMENTED = "rfc2217://127.0.0.1:7000";

const program = (url, code, settings = "19200") => ["-uc", `import serial\nport = serial.serial_for_url("${url}", ${settings}, timeout=30)\n${code}`];
const host = (...words) => run(python(), program(...words));
const says = (display, words) => eventually(() => assert.match(display.said, words));
const shows = (display, row) => eventually(async () => assert.equal(rowsOf(await display.do())[0], row));
const listening = (t, scheme) => simulatedDisplay(t, MODEL, "--listen", `${scheme}://:0`);

/** A display on one end of a cable; its `url` is the other end. */
async function onCable(t) {
  const [device, url] = await nullModem(t);
  // Opened first, since the command claims the port for itself.
  const end = fs.openSync(device, fs.constants.O_RDONLY | fs.constants.O_NOCTTY);
  t.after(() => fs.closeSync(end));
  // The request is TCGETS2, which has the rate as a number.
  const ask = "import fcntl, struct\nprint(struct.unpack('11I', fcntl.ioctl(0, 0x802C542A, bytes(44)))[-1])";
  const speed = () => Number(run(python(), ["-c", ask], { stdio: [end] }));
  return Object.assign(await simulatedDisplay(t, MODEL, "--port", device), { url, speed });
}

for (const [kind, open] of [["socket://", (t) => listening(t, "socket")], ["rfc2217://", (t) => listening(t, "rfc2217")], ["a serial port", onCable]]) {
  test(`over ${kind}, pyserial draws, gets its bytes back whole, and reads a key`, async (t) => {
    const display = await open(t);
    // Customer data, with the bytes that Telnet or a terminal would take for their own.
    const data = "ff0d000d0afffffffafff01113037f04";
    const code = `port.write(b"\\xFEXHello\\xFE4" + bytes.fromhex("${data}") + b"\\xFE5")\nprint(port.read(16).hex())\nprint(port.read(1).decode())`;
    const child = start(t, python(), program(display.url, code));
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    await eventually(() => assert.equal(printed, `${data}\n`));
    await display.tap(2, 2);
    await eventually(() => assert.equal(printed, `${data}\nE\n`));
    await shows(display, "Hello");
    assert.doesNotMatch(display.said, /warning/);
  });
}

test("over rfc2217://, the host's rate is followed through a change", async (t) => {
  const display = await listening(t, "rfc2217");
  const code = `port.write(b"\\xFEXone \\xFE\\x39\\x67")\nport.baudrate = 9600\nport.write(b"two\\xFE7")\nprint(port.read(1).hex(), port.cts)`;
  assert.equal(host(display.url, code), "2b True\n");
  const state = await display.stop();
  assert.deepEqual([rowsOf(state)[0], state.baud, state.warnings], ["one two", 9600, []]);
});

test("over rfc2217://, a wrong rate is garbled and named, and so is parity", async (t) => {
  const display = await listening(t, "rfc2217");
  host(display.url, `port.write(b"\\xFEXHello")\nport.close()`, `9600, parity="E"`);
  assert.doesNotMatch((await display.stop()).text.join(""), /Hello/);
  await says(display, /Set 8 bits and no parity[^]*sends at 9600 baud and the display listens at 19200/);
});

test("a host with the other kind of URL is told which to use", async (t) => {
  const raw = await listening(t, "socket");
  assert.throws(() => host(raw.url.replace("socket", "rfc2217"), ""), /does not seem to support RFC2217/);
  await says(raw, /seems to speak RFC 2217.*listen on rfc2217:/);
  const telnet = await listening(t, "rfc2217");
  host(telnet.url.replace("rfc2217", "socket"), `port.write(b"Hi")`);
  await says(telnet, /does not speak RFC 2217.*listen on socket:/);
});

test("a serial port follows the display's rate", async (t) => {
  const display = await onCable(t);
  assert.equal(display.speed(), 19200);
  host(display.url, `port.write(b"\\xFEXone \\xFE\\x39\\x67two")`);
  await shows(display, "one two");
  await eventually(() => assert.equal(display.speed(), 9600));
});

test("on a serial port, a wrong rate is guessed from its garbage", async (t) => {
  // The cable passes bytes at any rate, so a pseudo-terminal's display makes the garbage.
  const capture = path.join(scratch(), "capture");
  const garbler = await ptyDisplay(t, MODEL, { args: ["--record", capture] });
  host(garbler.link, `port.write(b"\\xFEG\\x01\\x01Pressure 1013 hPa, wind 12 km/h" * 4)`, "9600");
  await garbler.stop();
  const display = await onCable(t);
  fs.writeFileSync(display.url, bytesOf(MODEL, fs.readFileSync(capture)));
  await says(display, /seems to send at 9600 baud, and the display listens at 19200/);
});

test("a serial port that is unplugged is opened again when it is back", async (t) => {
  const cwd = scratch();
  async function plugIn() {
    const cable = start(t, "socat", ["pty,raw,echo=0,link=near", "pty,raw,echo=0,link=far"], { cwd });
    await eventually(() => fs.statSync(path.join(cwd, "far")));
    return cable;
  }
  const cable = await plugIn();
  const display = await simulatedDisplay(t, MODEL, "--port", path.join(cwd, "near"));
  host(path.join(cwd, "far"), `port.write(b"\\xFEXone")`);
  await shows(display, "one");
  await cable.stop();
  await says(display, /near has gone/);
  await plugIn();
  await eventually(async () => {
    host(path.join(cwd, "far"), `port.write(b"\\xFEG\\x05\\x01two")`);
    assert.equal(rowsOf(await display.do())[0], "one two");
  });
});

test("the manual's Python runs, with a URL and unmodified", async (t) => {
  const command = example("simulate").replace("perigee", PERIGEE).replace(":7000", ":0");
  const child = start(t, "sh", ["-c", `exec ${command}`]);
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  const url = await eventually(() => said.match(/listening on (\S+)\n/)[1]);
  assert.equal(run(python(), ["-c", example("pyserial-url").replace(DOCUMENTED, url)]), "2b\n");
  const cwd = scratch({ "simulated.py": example("simulated.py").replace(DOCUMENTED, url), "program.py": example("pyserial") });
  assert.equal(run(python(), ["simulated.py", "program.py"], { cwd }), "2b\n");
  const subclass = "import serial\nclass Lcd(serial.Serial): pass\nlcd = Lcd(baudrate=19200)\nlcd.port = 'COM3'\nlcd.open()\nlcd.write(b'\\xFE7')\nprint(lcd.read().hex())";
  assert.equal(run(python(), ["simulated.py", `${scratch({ "late.py": subclass })}/late.py`], { cwd }), "2b\n");
});

// Debian's LCDd, on the configuration in the docs, and a client for it.
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import readline from "node:readline";
import { example } from "./docs.js";
import { eventually, run, scratch, start, which } from "./tools.js";

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** LCDd alone, with a socket that has reached it. */
export async function startLcdd(t, device, edit = (config) => config) {
  const port = await freePort();
  const drivers = path.dirname(run("sh", ["-c", "ls /usr/lib/*/lcdproc/MtxOrb.so"]).trim());
  const config = example("LCDd.conf").replace("/tmp/lcd", device).replace("13666", port).replace(/DriverPath=.*/, `DriverPath=${drivers}/`);
  const folder = scratch({ "LCDd.conf": edit(config) });
  const child = start(t, which("LCDd"), ["-c", path.join(folder, "LCDd.conf"), "-f", "-s", "0"], { stdio: "ignore" });

  const socket = await eventually(async () => {
    const attempt = net.connect(port, "127.0.0.1");
    await once(attempt, "connect");
    return attempt.on("error", () => {});
  });
  t.after(() => socket.destroy());
  return { child, socket, port };
}

export async function lcdd(t, device, edit) {
  const { child, socket } = await startLcdd(t, device, edit);
  const answers = readline.createInterface(socket).on("error", () => {})[Symbol.asyncIterator]();
  const say = async (line) => {
    socket.write(`${line}\n`);
    for (;;) {
      const { value } = await answers.next();
      if (value.startsWith("huh?")) throw new Error(`${line}: ${value}`);
      if (!/^(listen|ignore|key|menuevent|$)/.test(value)) return value;
    }
  };
  for (const line of ["hello", "screen_add s", "screen_set s -priority foreground -heartbeat off"]) await say(line);

  let widgets = 0;
  return {
    ask: say,
    stop: child.stop,
    async show(type, settings) {
      await say(`widget_add s w${++widgets} ${type}`);
      await say(`widget_set s w${widgets} ${settings}`);
    },
    async clear() {
      while (widgets) await say(`widget_del s w${widgets--}`);
    },
  };
}

// The buttons that copy code.

export function addCopyButtons() {
  for (const block of document.querySelectorAll("main pre:not([hidden])")) {
    const frame = document.createElement("div");
    frame.className = "code";
    block.replaceWith(frame);
    frame.append(copyButton(codeOf(block)), block);
  }
  // Whatever is inside a display is its script, so the button goes after it.
  for (const display of document.querySelectorAll("perigee-display[listing]")) {
    const script = display.querySelector("pre")?.textContent;
    if (script) display.after(copyButton(script, "Copy the script"));
  }
}

/** @param {string} code */
function copyButton(code, label = "Copy") {
  const button = document.createElement("button");
  button.className = "copy";
  button.textContent = label;
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code);
      button.textContent = "Copied";
    } catch {
      button.textContent = "The browser refused. Copy it by hand";
    }
    setTimeout(() => (button.textContent = label), 3000);
  });
  return button;
}

/**
 * Of a terminal's transcript, only the commands are wanted.
 * @param {Element} block
 */
function codeOf(block) {
  const code = block.textContent.trimEnd();
  if (!block.querySelector(".language-console")) return code;
  const commands = code.split("\n").filter((line) => line.startsWith("$ "));
  return commands.map((line) => line.slice("$ ".length)).join("\n");
}

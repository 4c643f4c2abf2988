// The small editor of an `editable` display.
import { adopt, make } from "./shadow.js";

const STYLES = `
.editor{display:grid;grid-template-rows:1fr auto}
textarea{box-sizing:border-box;width:100%;padding:6px;border:1px solid #888;border-radius:4px;background:none;color:inherit;font:13px/1.4 ui-monospace,monospace;resize:none}
.editor p{margin:0;font:13px/1.5 system-ui,sans-serif}`;

/**
 * @param {import("./body.js").Body} body
 * @param {string} script
 * @param {(script: string) => string | undefined} onEdit Returns the script's error, if it has one.
 */
export function showEditor(body, script, onEdit) {
  const existing = body.editor.querySelector("textarea");
  if (existing?.matches(":focus")) return;
  const area = existing ?? make("textarea", { "aria-label": "Script", part: "editor", spellcheck: "false", wrap: "off" });
  area.value = script;
  if (existing) return;

  const problem = make("p", { "aria-live": "polite" });
  area.oninput = () => (problem.textContent = onEdit(area.value) ?? "");
  adopt(body.root, STYLES);
  body.editor.append(area, problem);
}

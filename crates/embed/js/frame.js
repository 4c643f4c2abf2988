// One display, described by the address's fragment, for sites that allow an iframe but no script.
import "./perigee.js";
import { ERROR_STYLE, make } from "./shadow.js";

/** @param {string} reason */
function refuse(reason) {
  const notice = make("p", { role: "alert" }, reason);
  notice.style.cssText = `${ERROR_STYLE};margin:0`;
  document.body.replaceChildren(notice);
}

function show() {
  // The Embed dialog's preview of the set-up button. It is inert, so it can reach no display.
  if (location.hash === "#button") {
    document.body.style.margin = "14px";
    document.body.replaceChildren(make("perigee-flash", { inert: "" }, "Set up my display"));
    return;
  }
  const fields = new URLSearchParams(location.hash.slice(1));
  const script = fields.get("script") ?? "";
  const length = fields.get("length");
  if (fields.get("v") !== "1" || (length && Number(length) !== new Blob([script]).size)) {
    refuse("This display's address lacks v=1 or is cut short, or was made by a later Perigee. Copy the whole iframe again from the app's Embed button.");
    return;
  }
  const display = make("perigee-display", fields.has("bare") ? {} : { bezel: "" }, make("pre", {}, script));
  for (const name of ["model", "colour", "keypad", "autoplay", "loop", "editable", "listing", "controls"]) {
    const value = fields.get(name);
    if (value !== null) display.setAttribute(name, value);
  }
  document.body.replaceChildren(display);
}

document.body.style.margin = "0";
// A frame cannot see its page's colours, so what has text brings its own.
document.documentElement.style.colorScheme = /(^|[#&])(listing|editable|keypad|controls|button)\b/.test(location.hash) ? "light dark" : "";
addEventListener("hashchange", show);
show();

// One display, described by the address's fragment, for sites that allow an iframe but no script.
import "./perigee.js";
import { make } from "./shadow.js";

function show() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const script = fields.get("script") ?? "";
  const length = fields.get("length");
  if (fields.get("v") !== "1" || (length && Number(length) !== new Blob([script]).size)) {
    document.body.replaceChildren("This display's address lacks v=1 or is cut short, or was made by a later Perigee.");
    return;
  }
  const display = make("perigee-display", { bezel: "" }, script);
  for (const name of ["model", "colour", "keypad", "autoplay", "loop", "editable"]) {
    const value = fields.get(name);
    if (value !== null) display.setAttribute(name, value);
  }
  document.body.replaceChildren(display);
}

document.body.style.margin = "0";
addEventListener("hashchange", show);
show();

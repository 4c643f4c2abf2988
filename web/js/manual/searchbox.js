// The search box and its results. The search itself is fetched when the box is first used.

/** @param {HTMLElement} search */
export function enliven(search) {
  const box = /** @type {HTMLInputElement} */ (search.querySelector("input"));
  const results = /** @type {HTMLElement} */ (search.querySelector(".results"));
  const status = /** @type {HTMLElement} */ (results.querySelector("p"));
  const list = /** @type {HTMLElement} */ (results.querySelector("ol"));

  async function show() {
    results.hidden = box.value.trim() === "";
    try {
      const { find } = await import("./search.js");
      const found = await find(box.value);
      list.replaceChildren(...found.map(entry));
      status.role = "status";
      status.textContent = found.length > 0 ? `Best matches: ${found.length}` : "Nothing was found.";
    } catch {
      status.role = "alert";
      status.textContent = "The search did not arrive. Check your connection, and reload the page.";
    }
  }

  /** @param {KeyboardEvent} event */
  async function onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Escape") {
      box.focus();
      results.hidden = true;
    } else if (event.key === "Enter" && event.target === box) {
      await show();
      list.querySelector("a")?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const stops = [box, ...list.querySelectorAll("a")];
      const step = event.key === "ArrowDown" ? 1 : -1;
      stops[stops.findIndex((it) => it === event.target) + step]?.focus();
    }
  }

  status.textContent = "Fetching the search…";
  box.addEventListener("focus", show);
  box.addEventListener("input", show);
  search.addEventListener("keydown", onKey);
  // A result on this same page loads no other, so the list must get out of its way.
  list.addEventListener("click", () => (results.hidden = true));
  for (const kind of ["pointerdown", "focusin"]) {
    document.addEventListener(kind, (event) => {
      if (!event.composedPath().includes(search)) results.hidden = true;
    });
  }
}

/** @param {import("./search.js").Found} found */
function entry({ address, place, excerpt }) {
  const link = document.createElement("a");
  link.href = address;
  link.append(element("strong", place), element("span", excerpt));
  return element("li", link);
}

/**
 * @param {string} name
 * @param {string | Node} content
 */
function element(name, content) {
  const made = document.createElement(name);
  made.append(content);
  return made;
}

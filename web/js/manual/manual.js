// What a page of the manual does. It can be read without any of this.
import { addCopyButtons } from "./copy.js";
import { enliven } from "./searchbox.js";

// Only a secure page has a clipboard.
if (navigator.clipboard) addCopyButtons();

const search = document.querySelector("[role=search]");
if (search instanceof HTMLElement) enliven(search);

// The contents can be taller than the window.
const contents = document.getElementById("contents");
const current = contents?.querySelector("[aria-current]");
if (contents && current instanceof HTMLElement) contents.scrollTop = current.offsetTop - contents.clientHeight / 2;

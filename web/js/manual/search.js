// Searches the manual's sections, which the build lists.
import MiniSearch from "minisearch";

/** @typedef {{ id: string, page: string, heading: string, text: string }} Section Its id is its address. */
/** @typedef {{ address: string, place: string, excerpt: string }} Found */

const MOST_RESULTS = 10;
const EXCERPT = { before: 40, length: 140 };

const index = load();

/**
 * @param {string} query
 * @returns {Promise<Found[]>}
 */
export async function find(query) {
  const sections = await index;
  const exact = sections.search(query);
  // Near spellings would bury the right one, so they are tried only when it is not there.
  const matches = exact.length > 0 ? exact : sections.search(query, { fuzzy: 0.25 });
  return matches.slice(0, MOST_RESULTS).map(({ id, page, heading, text, terms }) => ({
    address: new URL(id, import.meta.url).href,
    place: heading === page ? page : `${page} › ${heading}`,
    excerpt: excerpt(text, terms),
  }));
}

async function load() {
  const response = await fetch(new URL("sections.json", import.meta.url));
  const fields = ["page", "heading", "text"];
  /** @type {MiniSearch<Section>} */
  const sections = new MiniSearch({
    fields,
    storeFields: fields,
    tokenize: (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [],
    searchOptions: { prefix: true, combineWith: "AND", boost: { heading: 4, page: 2 } },
  });
  sections.addAll(await response.json());
  return sections;
}

/**
 * Whole words from around the first of the terms, which hold only letters and digits.
 * @param {string} text
 * @param {string[]} terms
 */
function excerpt(text, terms) {
  const at = text.search(new RegExp(`\\b(${terms.join("|")})`, "i"));
  const start = text.lastIndexOf(" ", at - EXCERPT.before) + 1;
  const end = text.indexOf(" ", start + EXCERPT.length);
  const lead = start > 0 ? "… " : "";
  return lead + (end === -1 ? text.slice(start) : `${text.slice(start, end)} …`);
}

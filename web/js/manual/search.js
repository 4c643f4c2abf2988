// Searches the manual's sections, which the build lists.
import MiniSearch from "minisearch";

/** @typedef {{ id: string, page: string, heading: string, text: string }} Section Its id is its address. */
/** @typedef {{ address: string, place: string, excerpt: string }} Found */

const MOST_RESULTS = 10;
const EXCERPT = { before: 40, length: 140 };

/** What readers type for some of the manual's words. */
const SYNONYMS = new Map([["colour", "color"], ["colours", "colors"], ["centre", "center"], ["large", "big"], ["restore", "reset"], ["tall", "big"]]);

const index = load();

/**
 * @param {string} query
 * @returns {Promise<Found[]>}
 */
export async function find(query) {
  const matches = nearest(await index, query);
  return matches.slice(0, MOST_RESULTS).map(({ id, page, heading, text, terms }) => ({
    address: new URL(id, import.meta.url).href,
    place: heading === page ? page : `${page} › ${heading}`,
    excerpt: excerpt(text, terms),
  }));
}

/**
 * Near spellings would bury the right one, so each is tried only if the nearer ones find nothing.
 * @param {MiniSearch<Section>} sections
 * @param {string} query
 */
function nearest(sections, query) {
  const swapped = Array.from(query.matchAll(/\w(?=\w)/g), ({ index: at }) => query.slice(0, at) + query[at + 1] + query[at] + query.slice(at + 2));
  for (const spelling of [query, ...swapped]) {
    const matches = sections.search(spelling);
    if (matches.length > 0) return matches;
  }
  const near = sections.search(query, { fuzzy: 0.2 });
  return near.length > 0 ? near : sections.search(query, { fuzzy: 0.35, maxFuzzy: 3 });
}

async function load() {
  const response = await fetch(new URL("sections.json", import.meta.url));
  const fields = ["page", "heading", "text"];
  /** @type {MiniSearch<Section>} */
  const sections = new MiniSearch({
    fields,
    storeFields: fields,
    tokenize: (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [],
    processTerm: (term) => [lowered(term), SYNONYMS.get(lowered(term)) ?? []].flat(),
    searchOptions: { processTerm: lowered, prefix: true, combineWith: "AND", boost: { heading: 4, page: 2 } },
  });
  sections.addAll(await response.json());
  return sections;
}

/** @param {string} term */
function lowered(term) {
  return term.toLowerCase();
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

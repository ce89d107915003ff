// Make Sphinx's search ignore accents, and put the lesson on a subject first.
// This is a plain script, which runs before the search begins. search.py writes the vocabulary.
/* global Search, splitQuery, Stemmer, VOCABULARY */

/** @typedef {[page: string, title: string, anchor: string, entry: string | null, score: number]} Result */

// @ts-expect-error Sphinx's scripts declare them.
const [sphinx, split, stemmer] = [Search, splitQuery, new Stemmer()];
/** @type {{mentions: Record<string, Record<string, number>>, accented: string[]}} */
// @ts-expect-error vocabulary.js declares it.
const { mentions, accented } = VOCABULARY;

const LESSON = /^notebooks\/\d/;
const LOOKS_LIKE_CODE = /\w\.\w|_|\(\)/;
// A lesson is about a word if it has this share of all the lessons' mentions, and more than a few.
const SUBJECT_SHARE = 0.25;
const FEW = 2;
const LESSON_WEIGHT = 3; // against a page of the manual

/** @type {(text: string) => string} */
const unaccented = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "");

/** @type {(text: string) => string[]} */
const stemsOf = (text) => split(unaccented(text).toLowerCase()).map((/** @type {string} */ word) => stemmer.stemWord(word));

/**
 * Give "bezier" and "bézier" for "bezier", as Sphinx quotes and marks only the very letters.
 * @param {string} word
 */
function spellings(word) {
  const found = accented.flatMap((spelling) => {
    const start = unaccented(spelling).indexOf(word);
    return start < 0 ? [] : [spelling.slice(start, start + word.length)];
  });
  return [word, ...found];
}

/**
 * Count a stem on each page. One that the prose lacks may be the start of a word.
 * @param {string} stem
 */
function countsOf(stem) {
  const isWhole = Object.values(mentions).some((counts) => Object.hasOwn(counts, stem));
  /** @type {(page: string) => number} */
  return (page) =>
    Object.entries(mentions[page] ?? {})
      .filter(([known]) => (isWhole ? known === stem : known.startsWith(stem)))
      .reduce((sum, [, count]) => sum + count, 0);
}

/** @type {(heading: string, stems: string[]) => boolean} */
const hasAll = (heading, stems) => stems.every((stem) => stemsOf(heading).includes(stem));

/**
 * Lead a page's result to its first heading that has all the words, unless its title has them.
 * @param {Result} result
 * @param {string[]} stems
 */
function leadToHeading(result, stems) {
  const { alltitles, docnames } = sphinx._index;
  const [page, title] = result;
  if (hasAll(title, stems)) return;
  for (const [heading, places] of Object.entries(alltitles)) {
    const place = places.find((/** @type {[number, string]} */ [index, id]) => id && docnames[index] === page);
    if (place && hasAll(heading, stems)) {
      result[1] = `${title} > ${heading}`;
      result[2] = `#${place[1]}`;
      return;
    }
  }
}

/**
 * Order results, best first: lessons on the subject, entries of that very name, pages by how much
 * they say of it, and then the rest as Sphinx scored them.
 * @param {Result[]} results
 * @param {string} query
 * @param {string[]} stems
 */
function ranked(results, query, stems) {
  const counts = LOOKS_LIKE_CODE.test(query) ? [] : stems.map(countsOf);
  // A page says no more of a phrase than of its rarest word.
  /** @type {(result: Result) => number} */
  const said = ([page, , , entry]) => (entry || !counts.length ? 0 : Math.min(...counts.map((count) => count(page))));
  const inLessons = results.reduce((sum, result) => sum + (LESSON.test(result[0]) ? said(result) : 0), 0);
  const name = `.${query.toLowerCase().replace(/^sl\.|\(\)$/g, "")}`;
  // A word such as "compare" is also a name in the package itself. Only a heading outranks that.
  const isMainName = results.some(([, title, , entry]) => entry && title === `surfacelab.${query}`);

  /** @param {Result} result */
  function merits(result) {
    const [page, title, , entry, score] = result;
    const isLesson = LESSON.test(page);
    const saysMuch = said(result) > FEW && said(result) >= SUBJECT_SHARE * inLessons;
    const isSubject = isLesson && saysMuch && (!isMainName || hasAll(title, stems));
    const isNamed = entry !== null && `.${title.toLowerCase()}`.endsWith(name);
    const weight = said(result) * (isLesson ? LESSON_WEIGHT : 1);
    return [Number(isSubject), Number(isNamed), weight, score, entry ? -title.length : 0];
  }
  return results
    .map((result) => ({ result, merits: merits(result) }))
    .sort((a, b) => b.merits.map((merit, place) => merit - a.merits[place]).find(Boolean) ?? 0)
    .map(({ result }) => result);
}

const { _parseQuery: parse, _performSearch: perform, makeSearchSummary: summarise } = sphinx;
/** @type {string[]} */
let marked = [];

sphinx._parseQuery = (/** @type {string} */ typed) => {
  const query = unaccented(typed).trim();
  const [, stems, excluded, words, names] = parse(query.replace(/^sl\./, ""));
  marked = [...new Set([...words].flatMap(spellings))];
  return [query, stems, excluded, new Set(marked), names];
};

/** @type {(query: string, stems: Set<string>, ...rest: unknown[]) => Result[]} */
sphinx._performSearch = (query, stems, ...rest) => {
  // Sphinx compares the query itself with the headings letter by letter, so it is not given it.
  /** @type {Result[]} */
  const results = perform("", stems, ...rest).reverse();
  results.filter((result) => !result[3]).forEach((result) => leadToHeading(result, [...stems]));
  return ranked(results, query, [...stems]).reverse(); // Sphinx shows the last first
};

/** @type {(html: string, stems: Set<string>, anchor: string) => HTMLElement} */
sphinx.makeSearchSummary = (html, stems, anchor) => {
  // Sphinx quotes the last of these that the page has.
  const words = [...[...stems].flatMap(spellings), ...marked];
  return summarise(html, words, anchor);
};

// The search page quotes the text of each page that it finds. Keep LaTeX out of those excerpts.
// This is a plain script, which runs before the search begins.
/* global Search */

// @ts-expect-error Sphinx's searchtools.js declares it.
const search = Search;
const textOf = search.htmlToText;

/** @type {(html: string, anchor: string) => string} */
search.htmlToText = (html, anchor) => {
  const page = new DOMParser().parseFromString(html, "text/html");
  // The theme's buttons are in the main part too, and so is the list of headings.
  page.querySelector("[role=main]")?.replaceChildren(...page.querySelectorAll("article.bd-article"));
  page.querySelectorAll(".book-diagram, .book-run, .book-player, .book-answers").forEach((part) => part.remove());
  for (const formula of page.querySelectorAll(".math")) {
    const tex = formula.textContent?.trim().slice(2, -2) ?? "";
    formula.replaceWith(/[\\_^{]/.test(tex) ? "…" : tex);
  }
  return textOf(page.documentElement.outerHTML, anchor);
};

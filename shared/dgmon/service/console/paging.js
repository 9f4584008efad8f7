// Lists that the API pages by `before`. The address lists where each page so far began, which gives the way back.

import { getFromLink, nextQuery } from "./api.js";
import { h, leftOut } from "./dom.js";

/** Gives the `page` that `query` asks for, a `notice` of what in the link was refused, and the `links` made by `hrefOf(before)`. */
export async function paged(path, query, hrefOf, filter = {}) {
  const starts = query.getAll("before");
  const { answer: page, refused } = await getFromLink(path, { ...filter, before: starts.at(-1) });
  const link = (text, before) => h("a.button", { href: hrefOf(before) }, text);
  const links = h("div.row.pages", {},
    starts.length > 0 && link("Previous page", starts.slice(0, -1)),
    page.next && link("Next page", [...starts, nextQuery(page).before]));
  return { page, notice: leftOut(refused), links };
}

// Each view has its address after the #, so it can be shared.

import { isStuck, settled, withQuery } from "./api.js";
import { toast } from "./dom.js";

export const href = (path, query) => `#${withQuery(path, query)}`;
export const siteHref = (id, tab, query) => href(`/sites/${encodeURIComponent(id)}${tab ? `/${tab}` : ""}`, query);
// biome-ignore lint/suspicious/noThenProperty: it is the name in links that have been shared
export const signInHref = (comeBackTo) => href("/sign-in", { then: comeBackTo });
export const refresh = () => dispatchEvent(new Event("refresh"));

export function current() {
  const [path, ...query] = location.hash.slice(1).split("?"); // mail programs add a second ? to a link
  return { parts: path.split("/").filter(Boolean), query: new URLSearchParams(query.join("&")) };
}

export function go(address) {
  if (address === location.hash) refresh();
  else location.hash = address;
}

/** After a change to a site: waits until its figures are recalculated, and shows them. */
export async function changed(site, news) {
  const address = location.hash;
  toast(`${news} Recalculating…`);
  // The change is made, so a failure to watch it must not read as a failure to make it.
  const last = await settled(site.id).catch(() => null);
  if (last && isStuck(last)) toast(`${news} But the site's calculation has failed.`);
  else toast(last && !last.recalculating ? news : `${news} The figures may still be the old ones.`);
  if (location.hash === address) refresh();
}

// Reports that have not reached their readers.

import { get, sitePath } from "./api.js";
import { button, h, region, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { counted, monthName } from "./words.js";

// Each site is a request of its own, so a large fleet is asked only on demand, and a few sites at a time.
const SITES_UNASKED = 30;
const AT_ONCE = 5;

export function owedMail(sites) {
  const element = h("div");
  const check = async () => region(() => owed(sites), element);
  if (sites.length <= SITES_UNASKED) check();
  else element.append(button(`Check ${counted(sites.length, "site")}`, check));
  return element;
}

async function owed(sites) {
  const ofSite = async (site) => (await get(`${sitePath(site.id)}/mail`)).owed.map((one) => ({ site, ...one }));
  const rows = [];
  for (let first = 0; first < sites.length; first += AT_ONCE) rows.push(...(await Promise.all(sites.slice(first, first + AT_ONCE).map(ofSite))).flat());
  return [
    rows.length > 0 && h("p.soft", {}, "These are tried again daily."),
    table({
      Site: ({ site }) => h("a", { href: siteHref(site.id) }, site.name),
      To: (one) => one.address,
      Reports: (one) => one.months.map(monthName).join(", "),
      Why: (one) => one.refusal ?? "It has not been sent yet.",
    }, rows, "No report is waiting to be mailed."),
  ];
}

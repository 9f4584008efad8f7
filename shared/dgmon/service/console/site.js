// A site's heading and tabs.

import { get, may, sitePath } from "./api.js";
import { auditTab } from "./audit.js";
import { commissioningTab } from "./commissioning.js";
import { dataTab } from "./data.js";
import { empty, h, region } from "./dom.js";
import { logTab } from "./log.js";
import { overviewTab } from "./overview.js";
import { siteHref } from "./routing.js";
import { settingsTab } from "./settings.js";
import { uploadsTab } from "./uploads.js";
import { ago, marks, number, place, technologies } from "./words.js";

const TABS = new Map([
  ["", ["Overview", "anyone", overviewTab]],
  ["data", ["Charts", "anyone", dataTab]],
  ["log", ["Operations log", "anyone", logTab]],
  ["uploads", ["Files", "upload", uploadsTab]],
  ["commissioning", ["Commissioning", "edit", commissioningTab]],
  ["audit", ["Audit trail", "edit", auditTab]],
  ["settings", ["Settings", "edit", settingsTab]],
]);

export async function siteView(id, tab = "", query) {
  const site = await get(sitePath(id));
  const [, role, draw] = TABS.get(tab) ?? TABS.get("");
  const line = [place(site.about), technologies(site.about), site.rated_kw && number(site.rated_kw, "kW"), site.last_good_hour && `last good data ${ago(site.last_good_hour)}`];
  const links = [...TABS].filter(([, [, least]]) => may(least, id))
    .map(([name, [title]]) => h("a", { href: siteHref(id, name), id: `tab-${name}`, "aria-current": name === tab && "page" }, title));
  return [
    h("h1", {}, site.name),
    h("p.soft", {}, marks(site), line.filter(Boolean).join(" · ")),
    site.recalculating && h("p.notice", {}, "A change is still being worked in, so some figures may be the old ones."),
    h("nav.tabs", { "aria-label": "Site" }, links),
    may(role, id) ? region(() => draw(site, query)) : empty(`Sign in with an ${role} token of this site to see this page.`),
  ];
}

// A site's heading and tabs.

import { get, isStuck, may, noteProgrammes, settled, sitePath } from "./api.js";
import { anomaliesTab } from "./anomalies.js";
import { auditTab } from "./audit.js";
import { commissioningTab } from "./commissioning.js";
import { dataTab } from "./data.js";
import { button, fill, h, region } from "./dom.js";
import { logTab } from "./log.js";
import { notesTab } from "./notes.js";
import { overviewTab } from "./overview.js";
import { refresh, siteHref } from "./routing.js";
import { savingsTab } from "./savings.js";
import { settingsTab } from "./settings.js";
import { needs } from "./signin.js";
import { nextStep } from "./staging.js";
import { statementsTab } from "./statements.js";
import { tokensTab } from "./tokens.js";
import { totalsTab } from "./totals.js";
import { uploadsTab } from "./uploads.js";
import { ago, marks, number, place, technologies, useLabels, when } from "./words.js";

const TABS = new Map([
  ["", ["Overview", "anyone", overviewTab]],
  ["data", ["Charts", "anyone", dataTab]],
  ["totals", ["Totals", "anyone", totalsTab]],
  ["savings", ["Savings", "read", savingsTab]],
  ["anomalies", ["Anomalies", "anyone", anomaliesTab]],
  ["statements", ["Statements", "read", statementsTab]],
  ["log", ["Operations log", "anyone", logTab]],
  ["notes", ["Data sheet", "anyone", notesTab]],
  ["uploads", ["Files", ["upload", "read"], uploadsTab]],
  ["commissioning", ["Commissioning", "read", commissioningTab]],
  ["audit", ["Audit trail", "read", auditTab]],
  ["settings", ["Settings", "read", settingsTab]],
  ["tokens", ["Tokens", "manager", tokensTab]],
]);

export async function siteView(id, asked, query) {
  const site = await get(sitePath(id));
  useLabels(site.channels);
  noteProgrammes([site]);
  const tab = TABS.has(asked) ? asked : "";
  const [, role, draw] = TABS.get(tab);
  const allows = (roles) => [roles].flat().some((one) => may(one, id));
  const line = [place(site.about), technologies(site.about), site.rated_kw && number(site.rated_kw, "kW"), site.last_good_hour && `last good data ${ago(site.last_good_hour)}`];
  const links = [...TABS].filter(([, [, roles]]) => allows(roles))
    .map(([name, [title]]) => h("a", { href: siteHref(id, name), id: `tab-${name}`, "aria-current": name === tab && "page" }, title));
  return [
    h("h1", {}, site.name),
    h("p.soft", {}, marks(site), line.filter(Boolean).join(" · ")),
    site.calculation_failure && failed(site.calculation_failure),
    site.recalculating && !isStuck(site) && recalculating(site),
    nextStep(site),
    h("nav.tabs", { "aria-label": "Site" }, links),
    allows(role) ? region(() => draw(site, query)) : needs([role].flat(), " at this site"),
  ];
}

const failed = ({ at, message, retrying }) => h("p.notice.bad", { role: "alert" },
  message, " It failed at ", when(at), retrying ? ", and is being tried again." : ".");

/** The page is not drawn anew unasked, since it may hold a preview or a new token. */
function recalculating(site) {
  const state = h("span", {}, "A change is still being worked in");
  const tell = (now) => (isStuck(now) ? fill(state, "The calculation has failed") : now.recalculating || fill(state, "A change has just been worked in"));
  settled(site.id, () => state.isConnected).then(tell, () => {});
  return h("p.notice", {}, state, ", so some figures here may be the old ones. ", button("Load them again", async () => refresh()));
}

// A site's anomalies, newest first.

import { call, get, may, post, sitePath } from "./api.js";
import { badge, button, h, table } from "./dom.js";
import { refresh, siteHref } from "./routing.js";
import { DAY_S, wallS, wallText, when } from "./words.js";

export async function anomalies(site) {
  const mayEdit = may("edit", site.id);
  const path = `${sitePath(site.id)}/anomalies`;
  const { anomalies: found, judged_at: judgedAt } = await get(path, { include_dismissed: mayEdit });
  const chart = (one) => siteHref(site.id, "data", {
    channel: one.suspects[0] ?? one.channel, start: wallText(wallS(one.start) - 14 * DAY_S), end: wallText(wallS(one.end) + 14 * DAY_S),
  });
  const dismissal = (one) => (one.dismissed
    ? button("Restore", () => call("DELETE", `${path}/${one.anomaly_id}/dismissal`).then(refresh))
    : button("Dismiss", () => post(`${path}/${one.anomaly_id}/dismissal`, {}).then(refresh)));
  const state = (one) => (one.dismissed ? badge("Dismissed") : one.ongoing ? badge("Goes on", "warn") : badge("Over"));
  return table({
    Anomaly: (one) => [h("a", { href: chart(one) }, one.title), h("small", {}, when(one.start))],
    State: state,
    What: (one) => [one.message, h("small", {}, one.remedy)],
    ...(mayEdit && { "#Action": dismissal }),
  }, found.toReversed(), judgedAt ? "None has been found." : "The daily search has not looked at this site yet.");
}

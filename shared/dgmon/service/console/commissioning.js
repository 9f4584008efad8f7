// The commissioning check, failures first.

import { get, sitePath } from "./api.js";
import { badge, card, h, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { channelName, DAY_S, wallS, wallText, when, words } from "./words.js";

const TONES = { failed: "bad", passed: "good", "not-applicable": null };

export async function commissioningTab(site) {
  const { checks, start, end, suspects } = await get(`${sitePath(site.id)}/commissioning`);
  const order = Object.keys(TONES);
  const link = (check) => (one) => h("small", {}, h("a", {
    href: siteHref(site.id, "data", {
      channel: check.channels[0], start: wallText(wallS(one.start) - DAY_S), end: wallText(wallS(one.end) + DAY_S), from: one.start.slice(0, 16), to: one.end.slice(0, 16),
    }),
  }, when(one.start)));
  return card("Commissioning check",
    start && h("p.soft", {}, when(start), " to ", when(end), `: ${checks.filter((one) => one.status === "failed").length} of ${checks.length} checks fail.`),
    suspects.length > 0 && h("p.notice", {}, `Look first at: ${suspects.slice(0, 3).map(channelName).join(", then ")}.`),
    table({
      Result: (one) => badge(words(one.status), TONES[one.status]),
      Check: (one) => [words(one.check), h("small", {}, channelName(one.subject))],
      Finding: (one) => one.reason,
      "Where to look": (one) => one.worst.slice(0, 3).map(link(one)),
    }, checks.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status)), "There is nothing to check yet."));
}

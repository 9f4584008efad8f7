// Who changed what, when and why.

import { get, nextQuery, sitePath } from "./api.js";
import { describe } from "./corrections.js";
import { badge, card, h, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { channelName, when, words } from "./words.js";

const DETAILS = {
  correction: (one) => [`${channelName(one.channel)}: ${describe(one)}, `, when(one.start), " to ", when(one.end), one.author && ` (${one.author})`],
  settings: (one) => `Version ${one.id}${one.staging_data ? `, promoted (${one.staging_data} staging data)` : ""}`,
  withdrawal: (one) => (one.upload_id ? `Upload ${one.upload_id}` : ["All files up to ", when(one.until)]),
  log: (one) => [`${words(one.kind)}, `, when(one.start)],
  token: (one) => `${words(one.role)} token ${one.label ?? one.id}`,
  snooze: (one) => [`${words(one.alarm)} alarm until `, when(one.until)],
  bill: (one) => `${one.start} to ${one.end}`,
};

export async function auditTab(site, query) {
  const page = await get(`${sitePath(site.id)}/audit`, { before: query.get("before") });
  return card("Audit trail",
    table({
      When: (event) => when(event.at),
      Who: (event) => event.by,
      What: (event) => [
        `${words(event.kind)} `, event.action === "undo" && badge("Undone", "warn"),
        event.entries.map((entry) => h("small", {}, DETAILS[event.kind]?.(entry))),
        event.count > event.entries.length && h("small", {}, `and ${event.count - event.entries.length} more`),
      ],
      Why: (event) => event.reason,
    }, page.events, "Nothing has been changed."),
    page.next && h("div.row", {}, h("a.button", { href: siteHref(site.id, "audit", { before: nextQuery(page).before }) }, "Older")));
}

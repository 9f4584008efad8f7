// Who changed what, when and why.

import { sitePath } from "./api.js";
import { describe } from "./corrections.js";
import { badge, card, field, h, select, table } from "./dom.js";
import { describeEntry } from "./log.js";
import { paged } from "./paging.js";
import { go, siteHref } from "./routing.js";
import { chartAround, daysText, spanOf } from "./spans.js";
import { channelMeasure } from "./units.js";
import { channelName, counted, money, number, span, when, words } from "./words.js";

const DIFFERENCES_OPEN = 6;
// For each kind: its name, what adding and undoing are called, and one entry's content.
const KINDS = {
  correction: ["Corrections", "Correction applied", "Correction undone", correction],
  settings: ["Settings", "Settings saved", "Settings undone", settings],
  withdrawal: ["Files", "Files withdrawn", "Withdrawal undone", withdrawal],
  log: ["Operations log", "Log entry added", "Log entry withdrawn", (one, _, site) => describeEntry(one, site)],
  token: ["Tokens", "Token made", "Token revoked", (one) => `${words(one.role)} token ${one.label ? `“${one.label}”` : one.id}`],
  snooze: ["Snoozes", "Alarm snoozed", "Snooze ended", (one) => [`${words(one.alarm)}, until `, when(one.until)]],
  dismissal: ["Anomalies", "Anomaly dismissed", "Dismissal undone", (one) => `${one.title}: ${channelName(one.channel)}, from ${one.start}`],
  bill: ["Bills", "Bill entered", "Bill withdrawn", bill],
  statement: ["Statements", "Statement", "Statement undone", (one, _, site) => [
    period(one, site), one.statement_sha256 ? `, closed${amounts(one, site)}` : one.refused ? ", refused" : ", asked for",
  ]],
  void: ["Voids", "Statement voided", "Void undone", (one, _, site) => [period(one, site), one.paid ? ", which had been paid" : ", which had not been paid"]],
  balance: ["Balance", "Balance corrected", "Correction undone", (one, _, site) => `${money(one.paid_usd, site.currency)} had been paid in all`],
  adjustment: ["Adjustments", "Closed period changed", "Adjustment undone", adjustment],
  lost: ["Lost events", "Event lost"],
};

export async function auditTab(site, query) {
  const kind = query.get("kind");
  const { page, notice, links } = await paged(`${sitePath(site.id)}/audit`, query, (before) => siteHref(site.id, "audit", { kind, before }), { kind });
  const kinds = { "": "Everything", ...Object.fromEntries(Object.entries(KINDS).map(([name, [title]]) => [name, title])) };
  const onchange = ({ target }) => go(siteHref(site.id, "audit", { kind: target.value }));
  return card("Audit trail",
    notice,
    h("div.row", {}, field("Show", select("kind", kinds, kind, { id: "kind", onchange }))),
    h("div.trail", {}, table({
      When: (event) => when(event.at),
      Who: (event) => (event.author ? [event.author, h("small", {}, `as ${event.by}`)] : event.by),
      What: (event) => what(event, site),
      Why: (event) => event.reason ?? "–",
    }, page.events, kind ? "Nothing of this kind has been changed." : "Nothing has been changed.")),
    links);
}

function what(event, site) {
  const [, added, undone, content] = KINDS[event.kind];
  // An entry whose own event was lost has only its id.
  const known = event.entries.filter((entry) => event.kind === "settings" || Object.keys(entry).length > 1);
  return [
    h("strong", {}, event.action === "undo" ? undone : added),
    known.map((entry) => h("div", {}, content?.(entry, event, site))),
    event.count > event.entries.length && h("small", {}, `and ${event.count - event.entries.length} more`),
  ];
}

const amounts = ({ due_usd: due, total_usd: total }, site) => (due != null ? ` with ${money(due, site.currency)} due` : total != null ? `, worth ${money(total, site.currency)}` : "");
const period = (one, site) => h("a", { href: siteHref(site.id, "statements", { id: one.id }) }, daysText(spanOf(one)));

function adjustment(one, _, site) {
  const payment = ({ name, closed, now }) => h("small", {}, `${words(name)}: ${money(closed, site.currency)} as closed, ${money(now, site.currency)} after this`);
  return [period(one, site), one.adjustments?.filter(({ kind }) => kind === "payment").map(payment)];
}

function bill(one, _, site) {
  const { value, unit = "" } = channelMeasure(site, one.channel);
  return [`${channelName(one.channel)}: ${`${number(value(one.amount))} ${unit}`.trim()}, `, span(one.start, one.end)];
}

function correction(one, event, site) {
  const chart = siteHref(site.id, "data", { channel: one.channel, ...chartAround(spanOf(one)) });
  return [
    `${channelName(one.channel)}: ${describe(site, one)}, `, h("a", { href: chart }, span(one.start, one.end)), " ",
    one.overridden_by?.length > 0 && badge(`Overridden by ${counted(one.overridden_by.length, "later correction")}`, "warn"),
    event.action === "undo" && one.author && h("small", {}, `It had been made by ${one.author}.`),
  ];
}

function withdrawal(one, _, site) {
  if (!one.upload_id) return ["All staging data up to ", when(one.until)];
  return h("a", { href: siteHref(site.id, "uploads", { receipt: one.upload_id }) }, one.filename ?? `Upload ${one.upload_id}`);
}

function settings({ id, staging_data: staging, differences = [], difference_count: count }, _, site) {
  const shown = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  const line = ({ key, before, after }) => h("li", {}, h("code", {}, key), ": ",
    before == null ? "added " : after == null ? "removed " : null,
    before != null && h("del", {}, shown(before)), before != null && after != null && " → ", after != null && h("ins", {}, shown(after)));
  const list = h("ul.differences", {}, differences.map(line), count > differences.length && h("li", {}, `and ${count - differences.length} more`));
  return [
    h("a", { href: siteHref(site.id, "settings", { version: id }) }, `Version ${id}`),
    staging && `, which promoted the site and ${staging === "keep" ? "kept" : "discarded"} its staging data`,
    count === 0 && h("small", {}, "Only comments or the layout changed."),
    count > DIFFERENCES_OPEN ? h("details", {}, h("summary", {}, counted(count, "difference")), list) : count > 0 && list,
  ];
}

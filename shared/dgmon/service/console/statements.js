// Closed periods: their list, each one's payments and adjustments, and closing another.

import { accountCard, linesTable, paymentsTable, statementLink, voidStatement, warningList, whyNoDue } from "./account.js";
import { all, get, may, openLink, sitePath, until } from "./api.js";
import { OUTPUT } from "./channels.js";
import { closeAsPreviewed, closingFields, closingRequest, previewOf } from "./closing.js";
import { badge, button, card, facts, h, stats, table } from "./dom.js";
import { forget, kept } from "./kept.js";
import { originBars, originTable, wholeOf } from "./origins.js";
import { previewedForm } from "./preview.js";
import { go, refresh, siteHref } from "./routing.js";
import { asQuery, daysText, spanOf, spanText } from "./spans.js";
import { gapsTable, readingsTable } from "./totals.js";
import { measureOf, shownAmounts } from "./units.js";
import { channelName, channelTitle, counted, exact, money, number, when, words } from "./words.js";

const pathOf = (site) => `${sitePath(site.id)}/statements`;
const linkTo = (site, id, text) => statementLink(site.id, id, text);

function states(one) {
  const own = [
    [one.status === "pending", "Pending", "warn"], [one.status === "refused", "Refused", "bad"], [one.voided, `Void, ${one.voided?.paid ? "paid" : "unpaid"}`, "bad"],
    [one.superseded_by, "Superseded"], [one.absorbed_by, "In a longer period"], [one.standing === "trial", "Trial", "warn"],
    [one.standing === "information", "For information", "warn"], [true, "Closed", "good"],
  ].find(([applies]) => applies);
  return [badge(...own.slice(1)), one.adjusted && one.standing !== "trial" && badge("Adjusted since", "warn")];
}

function documents(site, one) {
  const open = (label, format) => button(label, () => openLink(`${pathOf(site)}/${one.statement_id}/document`, { format }));
  return one.status === "closed" && [open("PDF", "pdf"), " ", open("JSON", "json")];
}

export async function statementsTab(site, query) {
  if (query.get("id")) return statement(site, query.get("id"));
  const [found, account] = await Promise.all([all(pathOf(site), "statements"), accountCard(site)]);
  return [
    account,
    card("Statements",
      h("p.soft", {}, "A statement closes a period, such as a contract year. It is written once, and the next closing pays for what comes later."),
      table({
        Period: (one) => [linkTo(site, one.statement_id, daysText(spanOf(one))), h("small", {}, one.reason)],
        State: states,
        Closed: (one) => [when(one.closed_at), h("small", {}, one.author ?? one.by)],
        "#Due": (one) => [h("b", {}, money(one.due_usd, site.currency)), one.total_usd != null && one.total_usd !== one.due_usd && h("small", {}, `worth ${money(one.total_usd, site.currency)}`)],
        "#Documents": (one) => documents(site, one),
      }, found, "No period has been closed.")),
    may("manager", site.id) && site.first_hour && card("Close a period", closingForm(site)),
  ];
}

function totalsTable(site, rows, units, span) {
  return originTable({ Channel: (row) => `${channelTitle(site, row.channel)} (${measureOf(site, units[row.channel]).unit})` }, shownAmounts(site, rows, units), span, "The site has no channel whose hours add up.");
}

function closingForm(site) {
  const [key, previews] = [`${site.id}/statement`, new WeakMap()];
  const preview = async (request) => {
    const [span, found] = [spanOf(request), await previewOf(site.id, request)];
    previews.set(request, found);
    return h("section", { "aria-label": "Preview" },
      h("p.notice", { role: "status" }, `This closes ${spanText(span)}, in standard time. A statement cannot be changed, only voided.`),
      found.supersedes && h("p.notice", {}, "This period has a statement. The new one supersedes it, and only the difference is due."),
      overlaps(site, found),
      stats(amounts(found)),
      found.warnings.length > 0 && [h("h3", {}, "Before you pay"), warningList(found)],
      hasLines(found) && [h("h3", {}, "The amount due"), linesTable(site.id, found.lines, found.currency)],
      h("h3", {}, "Payments for this period"), paymentsTable(found),
      h("h3", {}, "Totals"), totalsTable(site, found.totals, found.units, span));
  };
  return kept(key, previewedForm({
    request: closingRequest,
    preview,
    applyLabel: (request) => `Close ${daysText(spanOf(request))}`,
    apply: async (request) => {
      const { statement_id: id } = await closeAsPreviewed(site.id, request, previews.get(request));
      forget(key);
      go(siteHref(site.id, "statements", { id }));
    },
  }, closingFields()));
}

const hasLines = (one) => one.lines.length > 1 || one.standing === "inside";

function amounts(one) {
  const isUnpaid = one.voided && !one.voided.paid;
  const remark = isUnpaid ? `It had ${money(one.due_usd, one.currency)} due before it was voided` : whyNoDue(one) || (one.due_usd < 0 && "The site owes this back");
  return [
    ["Amount due", money(isUnpaid ? 0 : one.due_usd, one.currency), remark],
    one.total_usd !== one.due_usd && ["This period is worth", money(one.total_usd, one.currency), one.total_usd == null ? "Not every payment can be stated" : `For what was ${new Intl.ListFormat("en").format(one.counts)}`],
  ].filter(Boolean);
}

const overlaps = (site, one) => one.overlaps.length > 0 && h("p.notice", {}, "Part of this period is also in other statements: ",
  one.overlaps.map((other, place) => [place > 0 && ", ", linkTo(site, other.statement_id, daysText(spanOf(other)))]), ".");

async function statement(site, id) {
  const ask = () => get(`${pathOf(site)}/${encodeURIComponent(id)}`);
  const one = await ask();
  const heading = [
    h("p", {}, h("a", { href: siteHref(site.id, "statements") }, "← All statements")),
    h("div.heading", {}, h("h2", {}, `Statement of ${daysText(spanOf(one))}`), h("div", {}, states(one)), h("div.actions", {}, documents(site, one), " ",
      one.status === "closed" && !one.voided && may("manager", site.id) && button("Void", () => voidStatement(site, one)))),
  ];
  if (one.status === "closed") return [heading, closed(site, one)];
  if (one.status === "refused") return [heading, h("p.notice.bad", {}, one.refusal)];
  const notice = h("p.notice", { role: "status" }, "It closes once the site has settled, and every file that arrived before it has been read.");
  until(ask, (now) => now.status !== "pending" || !notice.isConnected).then(() => notice.isConnected && refresh(), () => {});
  return [heading, notice, one.waiting_for.length > 0 && h("p", {}, `It waits for ${one.waiting_for.join(", ")}.`)];
}

function closed(site, one) {
  const span = spanOf(one);
  // Net or gross is as it was on closing, which the site's settings of today cannot tell.
  const then = { ...site, metering: one.metering };
  const output = one.totals.find((row) => row.channel === OUTPUT);
  const pays = Object.keys(one.payments).length > 0;
  const main = output ? OUTPUT : Object.keys(one.units)[0];
  return [
    one.superseded_by && h("p.notice", {}, linkTo(site, one.superseded_by, "A later statement"), " supersedes this one."),
    one.absorbed_by && h("p.notice", {}, linkTo(site, one.absorbed_by, "The statement of a longer period"), " pays for this one."),
    one.voided && h("p.notice.bad", {}, `${one.voided.author ?? one.voided.by} voided this statement, as ${one.voided.paid ? "paid" : "unpaid"}, at `, when(one.voided.at), `: “${one.voided.reason}”`),
    overlaps(site, one),
    stats([
      ...(pays || one.due_usd ? amounts(one) : []),
      output && [channelTitle(then, OUTPUT), number(wholeOf(output, span), "kWh"), "The whole total"],
      output && ["Hours missing", number(output.hours_missing), "They add to no amount"],
    ].filter(Boolean)),
    one.warnings.length > 0 && card("Before you pay", warningList(one)),
    hasLines(one) && card("The amount due", linesTable(site.id, one.lines, one.currency)),
    one.adjustments.length > 0 && card("Adjustments since closing",
      h("p.soft", {}, "The statement stands. By its own terms, these amounts have moved since.", one.standing === "account" && " The account shows whether a later closing has paid for that.", one.recalculating && " A change is still being worked in."),
      one.adjusted_because && h("p", {}, `Why: ${one.adjusted_because}`),
      differences(site, one.adjustments, "As closed", "Now")),
    pays && card("Payments", paymentsTable(one)),
    one.supersedes && card("Differences from the last statement", h("p", {}, linkTo(site, one.supersedes, "The statement that this one supersedes")), differences(site, one.differences, "Then", "Here")),
    card("Totals", totalsTable(then, one.totals, one.units, span)),
    one.months.length > 1 && card(`${channelTitle(then, OUTPUT)}, by month`, originBars({
      rows: one.months, span, title: `${channelName(OUTPUT)} by month`, unit: one.units[OUTPUT], open: (month) => go(siteHref(site.id, "data", { channel: OUTPUT, ...asQuery(month) })),
    })),
    one.readings.length > 0 && card("Meter readings", readingsTable({ Channel: (row) => channelTitle(then, row.channel) }, one.readings)),
    main && !one.left_out.includes("gaps") && card(`Gaps in ${channelName(main).toLowerCase()}`, gapsTable(site, one, { [main]: one.units[main] })),
    card("The record", facts({
      Period: `${spanText(span)}, in standard time`,
      Reason: one.reason,
      Closed: [when(one.closed_at), ` by ${one.author ? `${one.author}, as ` : ""}${one.by}`],
      "Calculated from": one.left_out.length ? "More than can be listed here: see the JSON document"
        : `${counted(one.uploads.length, "file")}, ${counted(one.corrections.length, "correction")} and version ${one.settings_version} of the settings`,
      "SHA-256": h("code", {}, one.statement_sha256),
      "To prove it": [`dgmon statement fetch --site ${site.id} ${one.statement_id} proof/`, `dgmon statement verify proof/ --sha256 ${one.statement_sha256}`].map((line) => h("div", {}, h("code", {}, line))),
    })),
  ];
}

function differences(site, rows, before, after) {
  const what = ({ kind, name }) => {
    const [, channel, part = "whole total"] = name.match(/^(.*?)(?:\.(measured|entered|recovered|estimated|hours_missing))?$/);
    return { payment: `Payment: ${words(name)}`, total: `${channelName(channel)}, ${part.replace("_", " ")}` }[kind] ?? h("code", {}, name);
  };
  const shown = (name, more) => (row) => {
    const { difference, unit } = measureOf(site, row.unit);
    return unit === "USD" ? money(row[name], site.currency, more) : `${exact(difference(row[name]), { maximumFractionDigits: 3, ...more })} ${row[name] == null || unit === "1" ? "" : unit}`;
  };
  return table({
    What: what, [`#${before}`]: shown("closed"), [`#${after}`]: shown("now"), "#Difference": shown("difference", { signDisplay: "exceptZero" }),
  }, rows, "No amount differs.");
}

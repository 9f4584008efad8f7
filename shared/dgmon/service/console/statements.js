// Closed periods: their list, each one's payments and adjustments, and closing another.

import { all, get, may, openLink, post, sitePath, until } from "./api.js";
import { OUTPUT, summed } from "./channels.js";
import { statementsOver } from "./closed.js";
import { badge, button, card, facts, field, h, input, stats, table } from "./dom.js";
import { forget, kept } from "./kept.js";
import { originBars, originTable, wholeOf } from "./origins.js";
import { previewedForm } from "./preview.js";
import { go, refresh, siteHref } from "./routing.js";
import { asQuery, daysSpan, daysText, nowAt, spanOf, spanText } from "./spans.js";
import { gapsTable, readingsTable } from "./totals.js";
import { channelName, channelTitle, counted, dollars, exact, number, sentence, when, words } from "./words.js";

const pathOf = (site) => `${sitePath(site.id)}/statements`;
const linkTo = (site, id, text) => h("a", { href: siteHref(site.id, "statements", { id }) }, text);

const states = (one) => [
  one.status === "pending" ? badge("Pending", "warn") : one.superseded_by ? badge("Superseded") : badge("Closed", "good"),
  one.adjusted && !one.superseded_by && badge("Adjusted since", "warn"),
];

function documents(site, one) {
  const open = (label, format) => button(label, () => openLink(`${pathOf(site)}/${one.statement_id}/document`, { format }));
  return one.status === "closed" && [open("PDF", "pdf"), " ", open("JSON", "json")];
}

export async function statementsTab(site, query) {
  if (query.get("id")) return statement(site, query.get("id"));
  const found = await all(pathOf(site), "statements");
  return [
    card("Statements",
      h("p.soft", {}, "A statement closes a period, such as a contract year. It is written once, and what comes later shows beside it as an adjustment."),
      table({
        Period: (one) => [linkTo(site, one.statement_id, daysText(spanOf(one))), h("small", {}, one.reason)],
        State: states,
        Closed: (one) => [when(one.closed_at), h("small", {}, one.by)],
        "#Payable": (one) => dollars(one.total_usd),
        "#Documents": (one) => documents(site, one),
      }, found, "No period has been closed.")),
    may("admin", site.id) && site.first_hour && card("Close a period", closingForm(site)),
  ];
}

function totalsTable(site, rows, units, span) {
  return originTable({ Channel: (row) => `${channelTitle(site, row.channel)} (${units[row.channel]})` }, rows, span, "The site has no channel whose hours add up.");
}

function closingForm(site) {
  const key = `${site.id}/statement`;
  const preview = async (request) => {
    const span = spanOf(request);
    if (span[1] > nowAt(site)) throw new Error("The period is not over yet.");
    const { rows, units } = summed(site).length ? await get(`${sitePath(site.id)}/totals`, asQuery(span)) : { rows: [] };
    const others = await statementsOver(site, [span]);
    const warning = (one) => (spanOf(one).join() === span.join()
      ? "This period has a statement. The new one supersedes it, and states the difference."
      : `It overlaps the statement of ${daysText(spanOf(one))}, so some hours would be in both.`);
    return h("section", { "aria-label": "Preview" },
      h("p.notice", { role: "status" }, `This closes ${spanText(span)}, in standard time. A statement cannot be changed or deleted.`),
      others.map((one) => h("p.notice.bad", {}, warning(one))),
      totalsTable(site, rows, units, span),
      h("p.soft", {}, "These are the totals now. Files that have arrived and are yet to be read will count too."));
  };
  return kept(key, previewedForm({
    request: ({ first, last, reason }) => ({ ...asQuery(daysSpan(first, last)), reason }),
    preview,
    applyLabel: (request) => `Close ${daysText(spanOf(request))}`,
    apply: async (request) => {
      const { statement_id: id } = await post(pathOf(site), request);
      forget(key);
      go(siteHref(site.id, "statements", { id }));
    },
  }, h("div.row", {},
    field("First day", input("first", "date", "", { required: true })),
    field("Last day, included", input("last", "date", "", { required: true })),
    h("label.grow", {}, "Reason", input("reason", "text", "", { required: true, maxlength: 2000, placeholder: "Such as the contract year" })))));
}

async function statement(site, id) {
  const ask = () => get(`${pathOf(site)}/${encodeURIComponent(id)}`);
  const one = await ask();
  const heading = [
    h("p", {}, h("a", { href: siteHref(site.id, "statements") }, "← All statements")),
    h("div.heading", {}, h("h2", {}, `Statement of ${daysText(spanOf(one))}`), h("div", {}, states(one)), h("div.actions", {}, documents(site, one))),
  ];
  if (one.status === "closed") return [heading, closed(site, one)];
  const notice = h("p.notice", { role: "status" }, "It closes once the site has settled, and every file that arrived before it has been read.");
  until(ask, (now) => now.status === "closed" || !notice.isConnected).then(() => notice.isConnected && refresh(), () => {});
  return [heading, notice, one.waiting_for.length > 0 && h("p", {}, `It waits for ${one.waiting_for.join(", ")}.`)];
}

function closed(site, one) {
  const span = spanOf(one);
  // Net or gross is as it was on closing, which the site's settings of today cannot tell.
  const then = { metering: one.metering };
  const output = one.totals.find((row) => row.channel === OUTPUT);
  const pays = Object.keys(one.payments).length > 0;
  const main = output ? OUTPUT : Object.keys(one.units)[0];
  return [
    one.superseded_by && h("p.notice", {}, linkTo(site, one.superseded_by, "A later statement"), " supersedes this one."),
    one.warnings.map((warning) => h("p.notice", {}, sentence(warning))),
    one.staging && h("p.notice", {}, "The site was in staging when this was closed."),
    stats([
      pays && ["Total payable", dollars(one.total_usd), one.total_usd == null ? "A payment cannot be stated" : `For what was ${new Intl.ListFormat("en").format(one.counts)}`],
      output && [channelTitle(then, OUTPUT), number(wholeOf(output, span), "kWh"), "The whole total"],
      output && ["Hours missing", number(output.hours_missing), "They add to no amount"],
    ].filter(Boolean)),
    one.adjustments.length > 0 && card("Adjustments since closing",
      h("p.soft", {}, "The statement stands. These amounts would differ if the period were closed now.", one.recalculating && " A change is still being worked in."),
      one.adjusted_because && h("p", {}, `Why: ${one.adjusted_because}`),
      differences(one.adjustments, "As closed", "Now")),
    pays && card("Payments", payments(one)),
    one.supersedes && card("Differences from the last statement", h("p", {}, linkTo(site, one.supersedes, "The statement that this one supersedes")), differences(one.differences, "Then", "Here")),
    card("Totals", totalsTable(then, one.totals, one.units, span)),
    one.months.length > 1 && card(`${channelTitle(then, OUTPUT)}, by month`, originBars({
      rows: one.months, span, title: `${channelName(OUTPUT)} by month`, unit: one.units[OUTPUT], open: (month) => go(siteHref(site.id, "data", { channel: OUTPUT, ...asQuery(month) })),
    })),
    one.readings.length > 0 && card("Meter readings", readingsTable({ Channel: (row) => channelTitle(then, row.channel) }, one.readings)),
    main && !one.left_out.includes("gaps") && card(`Gaps in ${channelName(main).toLowerCase()}`, gapsTable(site, one, { [main]: one.units[main] })),
    card("The record", facts({
      Period: `${spanText(span)}, in standard time`,
      Reason: one.reason,
      Closed: [when(one.closed_at), ` by ${one.by}`],
      "Calculated from": one.left_out.length ? "More than can be listed here: see the JSON document"
        : `${counted(one.uploads.length, "file")}, ${counted(one.corrections.length, "correction")} and version ${one.settings_version} of the settings`,
      "SHA-256": h("code", {}, one.statement_sha256),
      "To prove it": [`dgmon statement fetch --site ${site.id} ${one.statement_id} proof/`, `dgmon statement verify proof/ --sha256 ${one.statement_sha256}`].map((line) => h("div", {}, h("code", {}, line))),
    })),
  ];
}

function payments(one) {
  const given = ([name, { value, unit, hours, of_hours: most }]) => h("div", {},
    h("code", {}, name), ` = ${value == null ? "not stated" : `${exact(value)} ${unit}`}`,
    unit && h("small", {}, `from ${exact(hours)} of ${exact(most)} hours`));
  return table({
    Payment: ([name]) => words(name),
    Formula: ([, payment]) => [h("code.name", {}, payment.formula), payment.why && h("small", {}, payment.why)],
    Inputs: ([, payment]) => Object.entries(payment.inputs).map(given),
    "#Amount": ([, payment]) => h("b", {}, dollars(payment.amount_usd)),
  }, Object.entries(one.payments));
}

function differences(rows, before, after) {
  const what = ({ kind, name }) => {
    const [, channel, part = "whole total"] = name.match(/^(.*?)(?:\.(measured|entered|recovered|estimated|hours_missing))?$/);
    return { payment: `Payment: ${words(name)}`, total: `${channelName(channel)}, ${part.replace("_", " ")}` }[kind] ?? h("code", {}, name);
  };
  const shown = (name, more) => (row) => (row.unit === "USD" ? `${more && row[name] > 0 ? "+" : ""}${dollars(row[name])}` : `${exact(row[name], { maximumFractionDigits: 3, ...more })} ${row[name] == null || row.unit === "1" ? "" : row.unit}`);
  return table({
    What: what, [`#${before}`]: shown("closed"), [`#${after}`]: shown("now"), "#Difference": shown("difference", { signDisplay: "exceptZero" }),
  }, rows, "No amount differs.");
}

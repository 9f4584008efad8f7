// How a site has done, in pictures and its report's own figures, and what it is.

import { anomalyNotice } from "./anomalies.js";
import { all, get, openLink, sitePath } from "./api.js";
import { channelChoices, linesOf, mainChannel, summed } from "./channels.js";
import { xyChart } from "./charts.js";
import { badge, button, card, empty, facts, fill, h, region, select, stats } from "./dom.js";
import { expectedCard } from "./expected.js";
import { heatMap } from "./heatmap.js";
import { grid, originBars, ORIGINS } from "./origins.js";
import { peersCard } from "./peers.js";
import { go, siteHref } from "./routing.js";
import { compareHref, MOST_COMPARED, shortlist } from "./shortlist.js";
import { asQuery, cut, cutText, dayStart, dayText, heldSpan, monthStart, nowAt, periodSpan } from "./spans.js";
import { channelMeasure, measureOf, shownAmounts } from "./units.js";
import { channelTitle, DAY_S, exact, money, monthName, number, share, wallText, when, words } from "./words.js";

const MONTHLY = ["generator_kwh", "generator_kw", "generator_fuel_cf", "generator_fuel_gal", "useful_heat_mbtu", "purchased_kwh", "electrical_efficiency_pct"];
/** By the ending of a key under `about`. */
const ABOUT_UNITS = { _ft: "ft", _btu_per_h: "Btu/h", _tons: "tons of cooling" };

export async function overviewTab(site, query) {
  if (!site.first_hour) return [empty("This site has no data yet."), card("About", h("div.about", {}, about(site)))];
  const channel = mainChannel(site);
  const open = (span) => go(siteHref(site.id, "data", { channel, ...asQuery(span) }));
  const [wholeTotals, plant] = [h("div"), h("div")];
  return [
    anomalyNotice(site),
    headlines(site, query.get("month"), wholeTotals, plant),
    plant,
    h("div.lead", {},
      summed(site).includes(channel) && card(`${channelTitle(site, channel)}, by month`, region(() => monthlyBars(site, channel, open))),
      card("Reports and downloads", region(() => reports(site)), downloads(site))),
    card(`${channelTitle(site, channel)}, by hour and day`, region(() => hours(site, channel, open))),
    expectedCard(site),
    peersCard(site),
    wholeTotals,
    card("Monthly figures", region(() => months(site))),
    card("About", h("div.about", {}, about(site))),
  ];
}

/** Whole months, but for one that is still running: the hours that are yet to come are not missing. */
function monthsSoFar(site) {
  const [first, end] = heldSpan(site);
  const monthEnd = monthStart(end - 1, 1);
  return [monthStart(first), monthEnd > nowAt(site) ? end : monthEnd];
}

function headlines(site, asked, wholeTotals, plant) {
  const [first, end] = heldSpan(site);
  const held = [];
  for (let at = monthStart(end - 1); at >= monthStart(first); at = monthStart(at, -1)) held.push(wallText(at).slice(0, 7));
  const figures = h("div.headlines");
  const choices = Object.fromEntries(held.map((month) => [month, monthName(month)]));
  const chooser = select("month", choices, null, { "aria-label": "Month", hidden: true });
  let latest;
  const show = (month) => region(async () => {
    const own = get(`${sitePath(site.id)}/headlines`, { month });
    latest = own;
    fill(wholeTotals);
    fill(plant);
    const found = await own;
    if (own !== latest) return null;
    chooser.value = found.month;
    chooser.hidden = false;
    fill(wholeTotals, found.whole_totals.length > 0 && card(`Whole totals, ${monthName(found.month)}`, wholeTable(found)));
    fill(plant,
      found.equipment.length > 0 && card(`Units, ${monthName(found.month)}`, unitsTable(site, found.equipment)),
      Object.keys(found.daily_cycle).length > 0 && card(`The battery's day, and what the grid sees, ${monthName(found.month)}`, dailyCycle(found.daily_cycle)));
    return [
      stats(found.cards.map((one) => [[one.label, h("span.period", {}, one.period)], [one.number, one.unit && h("span.unit", {}, ` ${one.unit}`)], one.remark])),
      found.report_is_out_of_date && h("p.notice", {}, `The PDF of ${monthName(found.month)} is out of date in its year to date, since earlier months have changed. The figures here are current.`),
    ];
  }, figures);
  chooser.onchange = () => {
    history.replaceState(null, "", siteHref(site.id, "", { month: chooser.value }));
    show(chooser.value);
  };
  show(held.includes(asked) ? asked : null);
  const compared = [...new Set([site.id, ...shortlist().map(({ id }) => id)])].slice(0, MOST_COMPARED);
  const compare = h("div.actions", {}, h("a.button", { href: compareHref(compared) }, "Compare with other sites"));
  return h("section", { "aria-label": "Headline figures" }, h("div.heading", {}, h("h2", {}, "Headline figures"), chooser, compare), figures);
}

function unitsTable(site, units) {
  const channelOf = (name) => [`${name}.generator_kwh`, `${name}.battery_discharge_kwh`].find((channel) => channel in site.channels);
  return [
    grid({
      Unit: ({ equipment, label, kind }) => [
        channelOf(equipment) ? h("a", { href: siteHref(site.id, "data", { channel: channelOf(equipment) }) }, label) : label, h("small", {}, kind),
      ],
      "#Output (kWh)": (unit) => [h("b", {}, unit.output_kwh), unit.remark && h("small", {}, unit.remark)],
      "#Capacity factor": (unit) => unit.capacity_factor,
      "#Efficiency": (unit) => [unit.efficiency, unit.efficiency_basis && h("small", {}, unit.efficiency_basis)],
      "#Hours run": (unit) => unit.run_hours,
      "#Availability": (unit) => unit.availability,
    }, units),
    h("p.soft", {}, "Output is the whole total. The other figures are from the good hours of each unit's time in service."),
  ];
}

const dailyCycle = (flows) => [
  xyChart("Hour of the day, in standard time", "Mean power (kW)", Object.entries(flows).map(([label, y]) => ({ label, x: [...y.keys()], y }))),
  h("p.soft", {}, "Below zero, the battery charges and the site exports."),
];

function wholeTable({ whole_totals: rows }) {
  const origins = Object.keys(ORIGINS).map((origin, at) => [`#${words(origin)}`, (row) => row.origins[at] || "–", rows.some((row) => row.origins[at])]);
  return [
    grid({
      What: (row) => row.label + (row.unit && ` (${row.unit})`),
      "#Total": (row) => h("b", {}, row.total),
      ...Object.fromEntries(origins.filter(([, , isUsed]) => isUsed)),
      "#Hours missing": (row) => row.hours_missing || "–",
      "#Year to date": (row) => row.year_to_date,
    }, rows),
    rows.some((row) => row.year_has_missing_hours) && h("p.soft", {}, "* Some hours of the year have no data, and add nothing."),
  ];
}

async function monthlyBars(site, channel, open) {
  const [first, end] = monthsSoFar(site);
  const span = [Math.max(first, monthStart(end - 1, -12)), end];
  const rows = await all(`${sitePath(site.id)}/totals`, "rows", { by: "month", channels: channel, ...asQuery(span) });
  return originBars({ rows: shownAmounts(site, rows), span, title: `${channelTitle(site, channel)} by month`, unit: channelMeasure(site, channel).axis, open });
}

async function hours(site, channel, open) {
  const held = heldSpan(site);
  const days = matchMedia("(max-width: 46rem)").matches ? 92 : 365;
  const span = cut([dayStart(held[1] - 1) - (days - 1) * DAY_S, held[1]], held);
  const [line] = await linesOf(site, [channel], span, "hour");
  return [h("p.soft", {}, `${dayText(span[0])} to ${dayText(span[1] - 1)}, in standard time.`), heatMap(line, open)];
}

async function months(site) {
  const main = MONTHLY.filter((name) => name in site.channels);
  const channels = main.length ? main : Object.keys(site.channels).slice(0, 6);
  const span = monthsSoFar(site);
  const rows = await all(`${sitePath(site.id)}/summary`, "rows", { by: "month", channels: channels.join(), ...asQuery(span) });
  const columns = {
    Month: ({ period }) => [
      h("a", { href: siteHref(site.id, "data", asQuery(cut(periodSpan(period), span))) }, h("time", {}, monthName(period))),
      cutText(period, span) && h("small", {}, cutText(period, span)),
    ],
  };
  for (const [name, heading] of Object.entries(channelChoices(site, channels))) {
    columns[`#${heading}`] = (row) => [
      site.channels[name].unit === "%" ? exact(row[name], { minimumFractionDigits: 1, maximumFractionDigits: 1 }) : number(channelMeasure(site, name).value(row[name])),
      row[name] != null && row[`${name}_coverage`] < 1 && h("small", {}, `${share(row[`${name}_coverage`])} covered`),
    ];
  }
  return [
    h("p.soft", {},
      "Only hours that pass all checks count here, so a sum can be less than its ", h("a", { href: siteHref(site.id, "totals") }, "whole total"), ".",
      channels.includes("electrical_efficiency_pct") && " Efficiency is on the lower heating value."),
    grid(columns, rows.reverse(), "This site has no data yet."),
  ];
}

function about(site) {
  const { description, prime_movers: movers, heat_recovery: recovery, fuels, url, rated_kw: rating, ...rest } = site.about;
  const unit = (one, kind, size) => h("div", {}, [`${one.count} ×`, one.manufacturer, one.model, words(kind).replace(/^.(?![A-Z])/, (letter) => letter.toLowerCase())].filter(Boolean).join(" "), size);
  const spelled = (value) => (typeof value === "boolean" ? (value ? "Yes" : "No") : /^[a-z-]+$/.test(value) ? words(value) : String(value));
  const fact = ([name, value]) => {
    if (name.endsWith("_usd")) return [words(name.slice(0, -4)), money(value, site.currency, { minimumFractionDigits: 0 })];
    const [ending, stored] = Object.entries(ABOUT_UNITS).find(([own]) => name.endsWith(own)) ?? [];
    if (!ending) return [words(name), spelled(value)];
    const measure = measureOf(site, stored);
    return [words(name.slice(0, -ending.length)), number(measure.value(value), measure.unit)];
  };
  return [
    description && h("p", {}, description),
    facts({
      "Prime movers": movers.length > 0 && movers.map((one) => unit(one, one.technology, one.rated_kw && `, ${number(one.rated_kw, "kW")}${one.count > 1 ? " each" : ""}`)),
      Units: Object.keys(site.equipment).length > 0 && Object.values(site.equipment).map((one) => h("div", {},
        one.label, one.capacity_kwh && `, ${number(one.capacity_kwh, "kWh")}`, one.since && [", since ", when(one.since)], one.until && [", until ", when(one.until)])),
      Rating: rating && number(rating, "kW"),
      "Heat recovery": recovery.length > 0 && recovery.map((one) => unit(one, one.application)),
      Fuels: fuels.map(words).join(", "),
      ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value != null).map(fact)),
      "Time zone": site.timezone,
      "Data from": site.first_hour && when(site.first_hour),
      Instruments: site.instruments.length > 0 && site.instruments.map((one) => h("div", {}, one.name)),
      Website: /^https?:\/\//.test(url) && h("a", { href: url, rel: "noreferrer" }, url),
    }),
  ];
}

async function reports(site) {
  const path = `${sitePath(site.id)}/reports`;
  const item = (one) => {
    const open = button("PDF", () => openLink(`${path}/${one.month}`, { revision: one.revision }));
    open.setAttribute("aria-label", `PDF of ${monthName(one.month)}, revision ${one.revision}`);
    return h("li", {}, h("div", {},
      h("b", {}, monthName(one.month)), h("small", {}, `Revision ${one.revision} `, !one.newest && badge("Replaced")),
      one.changes.slice(0, 2).map((change) => h("small", {}, `${change.label}: ${change.before} → ${change.after}`))), open);
  };
  const found = await all(path, "reports");
  return found.length ? h("ul.reports", {}, found.map(item)) : empty(site.stage === "staging" ? "Monthly reports begin once the site is promoted." : "There is no monthly report yet.");
}

function downloads(site) {
  const download = (label, format) => button(label, () => openLink(`${sitePath(site.id)}/download`, { format, unit_system: site.unit_system }));
  return [
    h("h3", {}, "All hourly data"),
    h("p.soft", {}, "Every hour of every channel, with its quality level."),
    h("div.row", {}, download("CSV", "csv"), download("Parquet", "parquet")),
  ];
}

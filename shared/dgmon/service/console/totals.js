// Whole totals by day, month, year or span, with the meter readings and the gaps behind them.

import { everyPage, get, sitePath } from "./api.js";
import { channelChoices, mainChannel, summed } from "./channels.js";
import { badge, card, empty, field, form, h, input, region, select } from "./dom.js";
import { bounds, grid, originBars, originTable } from "./origins.js";
import { go, siteHref } from "./routing.js";
import { asQuery, chartAround, cutText, daysSpan, daysText, dayStart, dayText, heldSpan, lengthText, monthStart, periodName, spanOf, timeIn } from "./spans.js";
import { channelMeasure, measureOf, shownAmounts } from "./units.js";
import { channelTitle, counted, exact, number, sentence, when, words } from "./words.js";

const STEPS = { day: "Day", month: "Month", year: "Year", total: "The whole span" };
const MOST_BARS = 400;
const MOST_GAPS = 200;

export async function totalsTab(site, query) {
  if (!site.first_hour) return empty("This site has no data yet.");
  const sums = summed(site);
  if (!sums.length) return empty("This site has no channel whose hours add up.");
  const held = heldSpan(site);
  const channel = sums.includes(query.get("channel")) ? query.get("channel") : mainChannel(site);
  const by = Object.hasOwn(STEPS, query.get("by")) ? query.get("by") : "month";
  const end = timeIn(query, "end") ?? held[1];
  const span = [timeIn(query, "start") ?? Math.max(dayStart(held[0]), monthStart(end - 1, -12)), end];
  const submit = ({ first, last, ...chosen }) => {
    const [from, to] = daysSpan(first, last);
    // The rest of the data's last day may be yet to come.
    go(siteHref(site.id, "totals", { ...chosen, ...asQuery([from, last === dayText(held[1] - 1) ? held[1] : to]) }));
  };
  const again = { onchange: ({ target }) => target.form.requestSubmit() };
  const asked = { channels: channel, by, ...asQuery(span) };
  return [
    card("Totals",
      h("p.soft", {}, "All that a meter's hours add up to: what was measured, entered by a correction, recovered from counters and estimated."),
      form(submit, h("div.row", {},
        field("Channel", select("channel", channelChoices(site, sums), channel, { id: "totals-channel", ...again })),
        field("By", select("by", STEPS, by, { id: "totals-by", ...again })),
        field("First day", input("first", "date", dayText(span[0]), { id: "totals-first", required: true })),
        field("Last day", input("last", "date", dayText(span[1] - 1), { id: "totals-last", required: true })),
        h("button.primary", { id: "totals-show" }, "Show")))),
    region(async () => answer(site, channel, span, await wholeAnswer(`${sitePath(site.id)}/totals`, asked))),
  ];
}

async function wholeAnswer(path, query) {
  const pages = await everyPage((own) => get(path, own), query);
  const joined = (name) => pages.flatMap((page) => page[name]);
  // A gap across two pages is on both.
  const gaps = [...new Map(joined("gaps").map((gap) => [JSON.stringify(gap), gap])).values()];
  return { rows: joined("rows"), readings: joined("readings"), gaps, missing: joined("missing"), warnings: [...new Set(joined("warnings"))], not_listed: joined("not_listed").reduce((a, b) => a + b) };
}

function answer(site, channel, span, found) {
  const [title, { unit, axis }] = [channelTitle(site, channel), channelMeasure(site, channel)];
  const [rows, { readings }] = [shownAmounts(site, found.rows), found];
  const period = (row) => (row.period === "total" ? daysText(span) : [h("time", {}, periodName(row.period)), cutText(row.period, span) && h("small", {}, cutText(row.period, span))]);
  const open = (shown) => go(siteHref(site.id, "data", { channel, ...asQuery(shown) }));
  return [
    found.warnings.map((warning) => h("p.notice", {}, sentence(site.unit_system === "metric" ? warning.replace(channel, title) : warning))),
    card(`${title}, in ${unit}`,
      h("p.soft", {}, `${daysText(span)}, in standard time.`),
      rows.length > 1 && rows.length <= MOST_BARS && originBars({ rows, span, title, unit: axis, open }),
      originTable({ Period: period }, rows.toReversed(), span, "The span holds no hour."),
      rows.some((row) => row.apportioned) && h("p.soft", {}, "A recovered gap crosses the edge of a period. Counters prove its sum, and each period's share of it is an estimate."),
      rows.some((row) => row.hours_missing) && h("p.soft", {}, "Missing hours add nothing to a total, or to its bounds.")),
    readings.length > 0 && card("Meter readings", readingsTable({ Period: period }, readings.toReversed())),
    card("Gaps", gapsTable(site, found, { [channel]: site.channels[channel].unit })),
  ];
}

const reading = (value, at) => [exact(value), h("small", {}, when(at))];

export const readingsTable = (first, readings) => [
  h("p.soft", {}, "As on the meter, before any scale. If a meter was replaced, reset or given a new multiplier between two readings, their difference is not what it counted."),
  grid({
    ...first, Counter: (row) => row.counter,
    "#Opening": (row) => reading(row.opening, row.opening_at), "#Closing": (row) => reading(row.closing, row.closing_at),
  }, readings),
];

/** Longest first. `units` names the channels, each with its stored unit. */
export function gapsTable(site, { gaps, missing, not_listed: notListed }, units) {
  const length = (gap) => spanOf(gap)[1] - spanOf(gap)[0];
  const every = [...shownAmounts(site, gaps, units), ...missing].filter((gap) => gap.channel in units).sort((a, b) => length(b) - length(a));
  const unlisted = notListed + Math.max(every.length - MOST_GAPS, 0);
  const chart = (gap) => siteHref(site.id, "data", { channel: gap.channel, ...chartAround(spanOf(gap)) });
  return [
    every.length > 1 && h("p.soft", {}, "Longest first.", unlisted > 0 && ` The totals also count ${counted(unlisted, "shorter one")}.`),
    grid({
      From: (gap) => h("a", { href: chart(gap) }, when(gap.start)),
      Length: (gap) => lengthText(spanOf(gap)),
      Origin: (gap) => badge(words(gap.origin ?? "missing"), { recovered: "good", estimated: "warn" }[gap.origin] ?? "bad"),
      Method: (gap) => [gap.method ? words(gap.method) : "–", gap.only_in && h("small", {}, `Only in ${gap.only_in}`)],
      "#Amount": (gap) => number(gap.amount, measureOf(site, units[gap.channel]).unit),
      "#90 % bounds": (gap) => bounds(gap) || "–",
    }, every.slice(0, MOST_GAPS), "There is none."),
  ];
}

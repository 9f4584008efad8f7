// From an hour's value back to the lines of the files, and each step between.

import { get, nextQuery, openLink, sitePath } from "./api.js";
import { describe } from "./corrections.js";
import { badge, button, card, facts, fill, h, region, stats, table } from "./dom.js";
import { grid, originTable } from "./origins.js";
import { siteHref } from "./routing.js";
import { chartAround, hourStart, spanOf, spanText } from "./spans.js";
import { gapsTable } from "./totals.js";
import { channelMeasure, shownAmounts } from "./units.js";
import { channelName, channelTitle, exact, HOUR_S, level, wallText, when } from "./words.js";

const HOURLY = { sum: "the sum of its intervals", mean: "the mean of its intervals", max: "the highest of its intervals", min: "the lowest of its intervals" };
const code = (text) => text && h("code", {}, text);
const clock = (row) => row.interval.slice(11, 16);

export const traceHref = (site, channel, at) => siteHref(site.id, "data", { channel, trace: wallText(at) });

export function traceView(site, channel, at) {
  const from = hourStart(at);
  const hour = [from, from + HOUR_S];
  const step = (id, text, to) => h("a.button", { id, href: traceHref(site, channel, to) }, text);
  return [
    h("p", {}, h("a", { href: siteHref(site.id, "data", { channel, ...chartAround(hour) }) }, "← The chart around this hour")),
    h("div.heading", {}, h("h2", {}, "Trace of the hour from ", when(wallText(from))),
      h("div.actions", {}, step("trace-earlier", "← Hour before", from - HOUR_S), step("trace-later", "Hour after →", hour[1]))),
    region(() => steps(site, channel, hour), h("div.trace")),
  ];
}

async function steps(site, channel, hour) {
  const trace = await get(`${sitePath(site.id)}/trace`, { channel, hour: wallText(hour[0]) });
  const { unit, value } = channelMeasure(site, channel);
  return [
    stats([
      [channelTitle(site, channel), trace.value == null ? "–" : `${exact(value(trace.value))} ${unit}`],
      ["Level", level(trace.level)],
      ["Corrections in force", String(trace.corrections.length)],
    ]),
    card("1. What the files say", lines(site, [trace])),
    card("2. Points, by interval", trace.points.map(pointStep)),
    card("3. Channels", trace.channels.map((one) => channelStep(site, one)), trace.corrections.length > 0 && [h("h3", {}, "Corrections in force"), table({
      Channel: (one) => channelName(one.channel), Action: (one) => describe(site, one), Span: (one) => spanText(spanOf(one)), Reason: (one) => one.reason, By: (one) => one.author ?? one.by,
    }, trace.corrections)]),
    trace.total && card(`4. What it adds to a total, in ${unit}`,
      originTable({ Hour: () => when(trace.hour) }, shownAmounts(site, [{ ...trace.total, period: "total" }]), hour),
      trace.gaps.length > 0 && [h("h3", {}, "The gap that it lies in"), gapsTable(site, { gaps: trace.gaps, missing: [], not_listed: 0 }, { [channel]: site.channels[channel].unit })]),
  ];
}

function lines(site, pages, element = h("div")) {
  const records = pages.flatMap((page) => page.records);
  const files = [...new Map(records.map((one) => [one.upload_id, one])).values()];
  const hashes = Object.assign({}, ...pages.map((page) => page.sha256));
  const more = async () => lines(site, [...pages, await get(`${sitePath(site.id)}/trace`, nextQuery(pages.at(-1)))], element);
  const letter = (one) => `File ${files.findIndex((file) => file.upload_id === one.upload_id) + 1}`;
  return fill(element,
    files.map((one) => h("div.row.file", {},
      h("div.grow", {}, h("b", {}, `${letter(one)} `), h("span.name", {}, one.filename), hashes[one.upload_id] && h("small", {}, "SHA-256 ", code(hashes[one.upload_id]))),
      button("Download", () => openLink(`${sitePath(site.id)}/uploads/${one.upload_id}/file`)))),
    grid({
      Time: (one) => h("time", {}, one.stamp.slice(0, 19).replace("T", " ")), Point: (one) => code(one.point),
      "#As read": (one) => [one.replaced && badge("Replaced", "warn"), exact(one.value)],
      "#Where": (one) => [letter(one), one.member, `line ${one.line}`].filter(Boolean).join(", "),
    }, records, "No file has a record for this hour."),
    pages.at(-1).next && h("div.row", {}, button("Show more lines", more)));
}

const pointStep = (one) => [
  h("h3", {}, code(one.point)),
  h("div.columns", {},
    facts({ Source: one.source, Column: one.column.join(" or "), Kind: one.kind, Scale: `× ${one.scale}` }),
    grid({ Interval: clock, [one.kind === "counter" ? "#Advance" : "#Value"]: (row) => exact(row.value) }, one.intervals)),
];

function channelStep(site, one) {
  const { unit, value } = channelMeasure(site, one.channel);
  const check = ({ name, when: rule, unless, fired }) => h("div", {}, fired && badge("Fired", "bad"), name, rule && h("small", {}, code(rule), unless && [" unless ", code(unless)]));
  return [
    h("h3", {}, `${channelName(one.channel)} (${unit})`),
    h("div.columns", {},
      facts({
        Formula: one.formula ? [code(one.formula), unit !== one.unit && h("small", {}, `Its result is then converted to ${unit}.`)] : "Calculated by the hour, from the channels above",
        Constants: code(Object.entries(one.constants).map(([name, value]) => `${name} = ${value}`).join(", ")),
        Range: one.range?.map((bound) => exact(value(bound))).join(" to "),
        Checks: one.checks.length > 0 && one.checks.map(check),
        Flags: one.flags.length > 0 && one.flags.map((flag) => h("div", {}, level(flag.level), flag.reason, h("small", {}, when(flag.start), " up to ", when(flag.end)))),
        "The hour": [h("b", {}, exact(value(one.hour.value))), " ", level(one.hour.level), one.hour.value != null && HOURLY[one.hourly]],
      }),
      one.intervals.length > 0 && grid({
        Interval: clock,
        ...(one.intervals.some((row) => row.uncorrected !== row.value) && { "#Before corrections": (row) => exact(value(row.uncorrected)) }),
        "#Value": (row) => exact(value(row.value)), Level: (row) => level(row.level),
      }, one.intervals)),
  ];
}

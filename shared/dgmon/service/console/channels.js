// A site's channels: what they are called, and their values over a span.

import { all, sitePath } from "./api.js";
import { asQuery, cut, periodSpan } from "./spans.js";
import { channelMeasure } from "./units.js";
import { channelTitle, DAY_S, HOUR_S, wallS } from "./words.js";

export const OUTPUT = "generator_kwh";

export const summed = (site) => Object.keys(site.channels).filter((name) => site.channels[name].hourly === "sum");
export const mainChannel = (site) => (OUTPUT in site.channels ? OUTPUT : (summed(site)[0] ?? Object.keys(site.channels)[0]));

export function channelChoices(site, names = Object.keys(site.channels)) {
  const withUnit = (name) => channelTitle(site, name) + (site.channels[name].unit ? ` (${channelMeasure(site, name).unit})` : "");
  return Object.fromEntries(names.map((name) => [name, withUnit(name)]));
}

export const stepFor = ([from, to]) => (to - from > 1100 * DAY_S ? "month" : to - from > 62 * DAY_S ? "day" : "hour");

/** For each of `names`, its title, unit and points. A point has `from`, `to`, a `value` or null, and a `level` or a `coverage`. */
export async function linesOf(site, names, span, by) {
  const asked = { channels: names.join(), ...asQuery(span) };
  const rows = await (by === "hour"
    ? all(`${sitePath(site.id)}/hourly`, "rows", { ...asked, detail: true })
    : all(`${sitePath(site.id)}/summary`, "rows", { ...asked, by }));
  const point = (name, { value }) => (row) => {
    const [from, to] = by === "hour" ? [wallS(row.hour), wallS(row.hour) + HOUR_S] : cut(periodSpan(row.period), span);
    return { from, to, value: value(row[name]), level: row[`${name}_dq`], corrected: row[`${name}_corrected`], coverage: row[`${name}_coverage`] };
  };
  return names.map((name) => ({ title: channelTitle(site, name), unit: channelMeasure(site, name).axis, points: rows.map(point(name, channelMeasure(site, name))) }));
}

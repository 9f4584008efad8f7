// Spans of a site's standard time, as [from, up to] in the seconds of `wallS`, and the calendar's periods.

import { counted, DAY_S, HOUR_S, monthName, wallS, wallText } from "./words.js";

export const heldSpan = (site) => [wallS(site.first_hour), wallS(site.last_hour) + HOUR_S];
export const spanOf = ({ start, end }) => [wallS(start), wallS(end)];
export const asQuery = ([from, to]) => ({ start: wallText(from), end: wallText(to) });
export const cut = ([from, to], [first, last]) => [Math.max(from, first), Math.min(to, last)];
export const isInside = ([from, to], [first, last]) => from >= first && to <= last;
export const overlap = ([from, to], [first, last]) => from < last && first < to;
export const hourStart = (seconds) => Math.floor(seconds / HOUR_S) * HOUR_S;
export const dayStart = (seconds) => Math.floor(seconds / DAY_S) * DAY_S;
export const nowAt = (site) => Date.now() / 1000 + wallS(site.last_hour) - Date.parse(site.last_hour) / 1000;

/** Null for what is no time, as an address may hold. */
export const timeIn = (query, name) => (/^(19|2[01])\d\d/.test(query.get(name)) && wallS(query.get(name))) || null;

export function monthStart(seconds, monthsOn = 0) {
  const date = new Date(seconds * 1000);
  return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + monthsOn) / 1000;
}

/** Of a label such as 2024, 2024-07 or 2024-07-31. */
export function periodSpan(period) {
  const from = wallS(period);
  return [from, period.length === 10 ? from + DAY_S : monthStart(from, period.length === 4 ? 12 : 1)];
}

export const dateText = (seconds, parts) => new Date(seconds * 1000).toLocaleDateString("en-US", { ...parts, timeZone: "UTC" });
export const timeText = (seconds) => wallText(seconds).replace("T", " ");
export const periodName = (period) => (period.length === 7 ? monthName(period) : period);

/** How `span` cuts a period short, or nothing if it holds all of it. */
export function cutText(period, span) {
  const [whole, part] = [periodSpan(period), cut(periodSpan(period), span)];
  const day = (at) => dateText(at, { month: "short", day: "numeric" });
  const brief = (at) => (at === dayStart(at) ? day(at) : `${day(at)}, ${wallText(at).slice(11)}`);
  const end = part[1] === dayStart(part[1]) ? `through ${day(part[1] - 1)}` : `up to ${brief(part[1])}`;
  return [part[0] > whole[0] && `from ${brief(part[0])}`, part[1] < whole[1] && end].filter(Boolean).join(" ");
}

export function lengthText([from, to]) {
  const minutes = Math.round((to - from) / 60);
  const days = Math.floor(minutes / 1440);
  const parts = { day: days, hour: Math.floor(minutes / 60) % 24, minute: minutes % 60 };
  return Object.entries(parts).filter(([, count]) => count).map(([noun, count]) => counted(count, noun)).join(" ");
}

export const spanText = (span) => `${timeText(span[0])} up to ${timeText(span[1])} (${lengthText(span)})`;

/** The days from `first` to `last`, both included, as date fields give them. */
export function daysSpan(first, last) {
  if (last < first) throw new Error("The last day lies before the first.");
  return [wallS(first), wallS(last) + DAY_S];
}

export const dayText = (seconds) => wallText(seconds).slice(0, 10);

export function daysText(span) {
  return span.some((at) => at !== dayStart(at)) ? spanText(span) : `${dayText(span[0])} to ${dayText(span[1] - 1)}`;
}

/** The query of a chart that has `span` selected, with a day on either side. */
export function chartAround([from, to]) {
  return { ...asQuery([hourStart(from - DAY_S), hourStart(to + DAY_S)]), from: wallText(from), to: wallText(to) };
}

// Whole totals by origin, as stacked bars and as a table.

import { h, table } from "./dom.js";
import { follow, placed, readable } from "./pointing.js";
import { cut, cutText, dateText, periodName, periodSpan } from "./spans.js";
import { HOUR_S, number, wallS, words } from "./words.js";

export const ORIGINS = { measured: "measured", entered: "entered by a correction", recovered: "recovered from counters", estimated: "estimated" };

const spanOfRow = (row, span) => (row.period === "total" ? span : cut(periodSpan(row.period), span));

/** A period without any data has no total, which is not a total of zero. */
export function wholeOf(row, span) {
  const [from, to] = spanOfRow(row, span);
  const isEmpty = !row.total && row.hours_missing >= (to - from) / HOUR_S - 1e-6;
  return row.has_data && !isEmpty ? row.total : null;
}

export const bounds = ({ low, high }) => number(low) !== number(high) && `${number(low)} to ${number(high)}`;

/** A table of numbers, which are read down their columns: on a phone it stays a table, and scrolls sideways. */
export const grid = (...given) => h("div.grid", {}, table(...given));

/** `first` holds the columns that name a row. */
export function originTable(first, rows, span, whenEmpty) {
  const used = Object.keys(ORIGINS).filter((origin) => origin === "measured" || rows.some((row) => row[origin]));
  return grid({
    ...first,
    "#Total": (row) => h("b", {}, number(wholeOf(row, span))),
    ...Object.fromEntries(used.map((origin) => [`#${words(origin)}`, (row) => number(row[origin] || null)])),
    ...(rows.some(bounds) && { "#90 % bounds": (row) => bounds(row) || "–" }),
    "#Hours missing": (row) => number(row.hours_missing || null),
  }, rows, whenEmpty);
}

function ticksOver(low, high) {
  const rough = (high - low || 1) / 4;
  const step = [1, 2, 5, 10].map((times) => times * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough * 0.8);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, index) => (first + index) * step);
}

function label(period, isFirst) {
  if (period.length === 4) return period;
  const at = wallS(period);
  if (period.length === 10) return [dateText(at, { day: "numeric" }), h("br"), dateText(at, { month: "short" })];
  return [dateText(at, { month: "short" }), h("br"), isFirst && period.slice(0, 4)];
}

function labels(rows, most, kind) {
  const stride = Math.ceil(rows.length / most);
  const year = (index) => rows[index]?.period.slice(0, 4);
  return h(`div.ticks.${kind}`, {}, rows.map((row, index) => index % stride === 0
    && placed(h("span", {}, label(row.period, year(index) !== year(index - stride))), { left: (index + 0.5) / rows.length })));
}

/** `rows` are one channel's, oldest first, within `span`. `open(span)` is called for the bar that is chosen. */
export function originBars({ rows, span, title, unit, open }) {
  const origins = Object.keys(ORIGINS);
  const side = (row, pick) => origins.reduce((sum, origin) => sum + pick(row[origin], 0), 0);
  const ticks = ticksOver(Math.min(...rows.map((row) => side(row, Math.min))), Math.max(...rows.map((row) => side(row, Math.max))));
  const height = (value) => (value - ticks[0]) / (ticks.at(-1) - ticks[0]);
  const bar = (row) => {
    let [above, below] = [0, 0];
    const parts = origins.filter((origin) => row[origin]).map((origin) => {
      above += Math.max(row[origin], 0);
      const top = row[origin] > 0 ? above : below;
      below += Math.min(row[origin], 0);
      const bottom = height(top - Math.abs(row[origin]));
      return placed(h(`i.${origin}`), { bottom, height: height(top) - bottom });
    });
    return h(cutText(row.period, span) ? "div.bar.cut" : "div.bar", {}, parts, row.hours_missing > 0 && h("i.missing"));
  };
  const describe = (at) => {
    const row = rows[at];
    const parts = origins.filter((origin) => row[origin]).map((origin) => `${number(row[origin])} ${origin}`);
    const whole = wholeOf(row, span);
    const makeUp = parts.length === 1 && row.measured ? "all measured" : parts.join(", ");
    const said = whole == null ? ["no data"] : [number(whole, unit), makeUp, row.hours_missing && `${number(row.hours_missing)} h missing`];
    return `${[periodName(row.period), cutText(row.period, span)].filter(Boolean).join(", ")}: ${said.filter(Boolean).join(" · ")}`;
  };
  const bars = rows.map(bar);
  const field = h("div.field", {}, ticks.map((tick) => placed(h("div.rule", {}, h("span", {}, number(tick))), { bottom: height(tick) })), bars);
  const choose = (at) => open(spanOfRow(rows[at], span));
  const { element, point } = readable(h("div.bars", {}, h("div.unit", {}, unit), field, labels(rows, 14, "wide"), labels(rows, 7, "narrow")), {
    label: title, count: rows.length, describe, choose,
    mark: (at) => {
      for (const one of bars) one.classList.toggle("marked", one === bars[at]);
    },
    hints: ["Point at a bar, or use the arrow keys, to read it. Choose it to open its chart.", "Tap a bar to read it, and again to open its chart."],
  });
  follow(field, ([across]) => Math.floor(across * rows.length), point, choose);
  const swatch = (kind, text) => h("span", {}, h(`i.swatch.${kind}`), text);
  return [element, h("p.key", {},
    origins.filter((origin) => rows.some((row) => row[origin])).map((origin) => swatch(origin, ORIGINS[origin])),
    rows.some((row) => cutText(row.period, span)) && swatch("measured.cut", "part of the period"),
    rows.some((row) => row.hours_missing) && swatch("missing", "has hours missing"))];
}

// The protocol's figures, as the fleet, a comparison and a site's peers show them.

import { get } from "./api.js";
import { h } from "./dom.js";
import { dayText, monthStart } from "./spans.js";
import { measureOf } from "./units.js";
import { DAY_S, exact, number, share, wallS } from "./words.js";

/** What a buyer looks at first. */
export const LEADING = ["net_energy_kwh", "capacity_factor", "net_electrical_efficiency_lhv_pct", "net_chp_efficiency_lhv_pct", "solar_yield_kwh_per_kw", "availability_pct"];

/** Each figure by its name, with its `group`, `title`, the `unit` that it is shown in, `scaled(value)` in that unit, and `text(value)`.
 * They are in the units of `site`, or else as they are stored. */
export async function describedFigures(site = { measures: {}, currency: "USD" }) {
  const described = ({ label, qualifier, kind, unit: stored, decimals, group }) => {
    const measure = measureOf(site, kind === "money" ? site.currency : stored);
    const [times, unit, digits] = kind === "fraction" ? [100, "%", 1] : [1, stored === "1" ? "" : measure.unit, decimals];
    const scaled = (value) => (value == null ? null : measure.value(value) * times);
    const text = (value) => (value == null || digits == null
      ? number(scaled(value), unit)
      : exact(scaled(value), { minimumFractionDigits: digits, maximumFractionDigits: digits }) + (unit && `\u00a0${unit}`));
    return { group, kind, unit, scaled, text, title: qualifier ? `${label}, ${qualifier.replace("{metering}", "as metered")}` : label };
  };
  return Object.fromEntries(Object.entries((await get("/v1/catalogue")).figures).map(([name, entry]) => [name, described(entry)]));
}

export const covered = (figure, value, coverage) => [figure.text(value), value != null && h("small", {}, `${share(coverage)} covered`)];

/** The last twelve months of data that runs from `first` to `last`. A month that is still running, or that holds under half, counts only if there is no other. */
export function lastMonths(first, last) {
  const nearest = (label) => monthStart(wallS(label) + 15 * DAY_S);
  const filled = [nearest(first), Math.min(nearest(last), monthStart(Date.now() / 1000))];
  const [start, end] = filled[0] < filled[1] ? filled : [monthStart(wallS(first)), monthStart(wallS(last), 1)];
  return [Math.max(start, monthStart(end, -12)), end];
}

export const asDays = ([from, to]) => ({ start: dayText(from), end: dayText(to) });

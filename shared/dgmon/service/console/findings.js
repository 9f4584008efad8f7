// The answers of load research, as figures, charts and tables.

import { xyChart } from "./charts.js";
import { badge, h, stats, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { measureOf } from "./units.js";
import { counted, number, when, words } from "./words.js";

// Several sites' answers share a page, so their cards are no landmarks.
const card = (title, ...children) => h("section.card", {}, h("h2", {}, title), children);
const columns = (...cards) => h("div.columns", {}, cards);
const interval = (one) => one?.low != null && `${number(one.low)} to ${number(one.high)}`;
const estimate = (label, one, unit) => [label, number(one?.value, unit), interval(one)];
const ratio = (label, one, unit) => [label, number(one?.value, unit), one && counted(one.hours, "hour")];
const curve = (label, duration) => ({ label, x: duration.hours, y: duration.values });
const dots = (label, scatter) => ({ label, ...scatter, dots: true });
const durations = (title, unit, ...curves) => curves[0].x.length > 0 && card(title, xyChart("Hours at or above", unit, curves));

function profiles(found) {
  const day = (label, profile) => ({ label, x: profile.kw.map((_, hour) => hour), y: profile.kw });
  return found && card("Daily profiles", xyChart("Hour of the day", "kW", [
    day("Weekday", found.weekday), day("Weekend", found.weekend), day(`Peak day, ${found.peak_date}`, found.peak_day),
  ]));
}

/** With on-peak hours, their figures lead, and each set of figures says which hours it is over. */
const byHours = (onPeak, allHours) => (onPeak ? [card("In the on-peak hours", stats(onPeak)), card("In all hours", stats(allHours))] : stats(allHours));

const coincidence = (found) => [
  ["Diversified peak", number(found.diversified_peak_kw, "kW"), when(found.diversified_peak_at)],
  ["Noncoincident peak", number(found.noncoincident_peak_kw, "kW")],
  ["Coincidence factor", number(found.coincidence_factor), `diversity ${number(found.diversity_factor)}`],
  ["Hours in common", number(found.hours), `of ${number(found.period_hours)}`],
];

const demand = (found) => [
  ["Peak", number(found.peak_kw, "kW"), when(found.peak_at)],
  ["Energy", number(found.energy_kwh, "kWh"), counted(found.hours, "hour")],
  ["Load factor", number(found.load_factor)],
];

export function group(found) {
  const [mean, firm] = [found.per_site?.mean_kw, found.system_peak?.generation];
  const firmness = firm ? [["Firm on peak", number(firm.firm_kw, "kW"), `in ${number(firm.exceedance * 100)} % of ${counted(firm.hours, "hour")}`]] : [];
  return [
    byHours(found.on_peak && [...coincidence(found.on_peak), ...firmness], [
      ...coincidence(found),
      ["Mean for each site", number(mean?.value, "kW"), interval(mean) && `${interval(mean)}, at ${number(found.per_site.confidence * 100)} %`],
      ...(found.on_peak ? [] : firmness),
    ]),
    columns(durations("Load duration", "kW", curve("The group", found.duration_kw)), profiles(found.profiles)),
    card(found.on_peak ? "Sites, in all hours" : "Sites", table({
      Site: ([id, one]) => h("a", { href: siteHref(id) }, one.name),
      "#Own peak": ([, one]) => number(one.peak_kw, "kW"),
      "#At the group's peak": ([, one]) => number(one.at_group_peak_kw, "kW"),
      "#Share of it": ([, one]) => number(one.share_of_group_peak && one.share_of_group_peak * 100, "%"),
      "#Load factor": ([, one]) => number(one.load_factor),
    }, Object.entries(found.sites), "No site can take part.")),
  ];
}

export function site(found) {
  const { facility } = found;
  return [
    byHours(found.on_peak && [...demand(found.on_peak), ...(facility ? [["Peak demand saved", number(facility.on_peak_saved_kw, "kW")]] : [])], [
      ...demand(found),
      ...(found.off_peak ? [["Energy off peak", number(found.off_peak.energy_kwh, "kWh"), counted(found.off_peak.hours, "hour")]] : []),
      ...(facility ? [["Peak demand saved", number(facility.peak_saved_kw, "kW"), `of ${number(facility.without_generator.peak_kw, "kW")}`]] : []),
    ]),
    columns(
      durations("Load duration", "kW", curve("Generator", found.duration_kw),
        ...(facility ? [curve("Facility without it", facility.duration_without_kw), curve("Facility with it", facility.duration_with_kw)] : [])),
      profiles(found.profiles)),
    card("By period", table({
      Period: (one) => one.period, "#Hours": (one) => number(one.hours), "#Energy": (one) => number(one.energy_kwh, "kWh"),
      "#Peak": (one) => number(one.peak_kw, "kW"), "Peak at": (one) => when(one.peak_at), "#Load factor": (one) => number(one.load_factor),
      ...(found.on_peak && { "#On-peak peak": ({ on_peak: on }) => [number(on.peak_kw, "kW"), on.peak_at && h("small", {}, when(on.peak_at))] }),
    }, found.periods, "No hour counts.")),
  ];
}

export function weather(found, owner) {
  const { unit, value, difference } = measureOf(owner, "°F");
  const perDegree = (label, one) => estimate(label, one && Object.fromEntries(["value", "low", "high"].map((name) => [name, one[name] && one[name] / difference(1)])), `kW/${unit}`);
  const shown = (curve) => ({ ...curve, x: curve.x.map(value) });
  return [
    stats([
      estimate(found.channel === "generator_kwh" ? "Base output" : "Base load", found.base_kw, "kW"), perDegree("Heating", found.heating_kw_per_f),
      perDegree("Cooling", found.cooling_kw_per_f), estimate("Best lag", found.lag_hours, "h"),
      ["R²", number(found.r_squared), counted(found.hours, "hour")],
    ]),
    found.scatter.x.length > 0 && card(`${found.channel === "generator_kwh" ? "Output" : "Demand"} against temperature`, xyChart(`${unit}, lagged`, "kW", [dots("Hours", shown(found.scatter)), { label: "Fit", ...shown(found.line) }])),
  ];
}

export function cogeneration(found) {
  const efficiency = (name) => (band) => number(band[name]?.value, "%");
  return [
    stats([
      ratio("Power to heat", found.power_to_heat), ratio("Recovered heat used", found.heat_used_share),
      ratio("Electrical efficiency", found.electrical_efficiency_pct, "%"), ratio("CHP efficiency", found.chp_efficiency_pct, "%"),
    ]),
    card("Efficiency by load band", table({
      Load: (band) => (band.to_pct ? `${band.from_pct} to ${band.to_pct} %` : `over ${band.from_pct} %`), "#Hours": (band) => number(band.hours),
      "#Electrical": efficiency("electrical_efficiency_pct"), "#CHP": efficiency("chp_efficiency_pct"),
    }, found.bands.filter((band) => band.hours), "No hour counts.")),
  ];
}

export function wind(found) {
  const bins = found.bins.filter((bin) => bin.hours);
  const binned = { label: "Binned mean", x: bins.map((bin) => bin.speed_m_s), y: bins.map((bin) => bin.power_kw) };
  const running = { ...binned, label: "Median without stops (running_kw)", y: bins.map((bin) => bin.running_kw) };
  return [
    stats([
      ["Speed at the hub", number(found.hub_speed_m_s, "m/s"), counted(found.hours, "hour")],
      ["Power density", number(found.power_density_w_m2, "W/m²")], ["Mean output", number(found.mean_kw, "kW")],
      ratio("Power coefficient", found.power_coefficient),
    ]),
    columns(
      bins.length > 0 && card("Power curve", xyChart("m/s at the hub", "kW", [dots("Hours", found.scatter), binned, running])),
      durations("Velocity duration", "m/s", curve("Wind", found.duration_m_s)),
      durations("Power duration", "kW", curve("Output", found.duration_kw))),
  ];
}

export const solar = ({ pv, collector, solar_fraction: fraction }) => [
  stats([
    ...(pv ? [["Yield", number(pv.yield_kwh_per_kw, "kWh/kW"), counted(pv.hours, "hour")], ["Irradiation", number(pv.irradiation_kwh_m2, "kWh/m²")], ratio("Performance ratio", pv.performance_ratio)] : []),
    ...(collector ? [estimate("Collector intercept", collector.intercept), estimate("Collector loss", collector.loss_w_m2_k, "W/m²K")] : []),
    ...(fraction ? [ratio("Solar fraction", fraction)] : []),
  ]),
  columns(
    pv?.scatter.x.length > 0 && card("Output against irradiance", xyChart("W/m²", "kW", [dots("Hours", pv.scatter)])),
    collector && card("Efficiency line", xyChart("K m²/W", "Efficiency", [dots("Hours", collector.scatter), { label: "Fit", ...collector.line }]))),
];

function billed(owner, bill, name) {
  const { value, unit } = measureOf(owner, bill.unit);
  return number(value(bill[name]), unit);
}

export const bills = (found, owner) => card("Bills against the log", table({
  From: (one) => when(one.start), "Up to": (one) => when(one.end), "#Billed": (one) => billed(owner, one, "billed"),
  "#Logged": (one) => billed(owner, one, "logged"), "#Coverage": (one) => number(one.coverage && one.coverage * 100, "%"),
  Verdict: (one) => badge(words(one.verdict), one.flagged ? "bad" : null),
}, found.bills, "No bill has been entered for this period."));

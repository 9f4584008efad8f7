// What a site is, how it has done by the month, and its reports and downloads.

import { anomalies } from "./anomalies.js";
import { all, get, openLink, sitePath } from "./api.js";
import { badge, button, card, facts, h, region, stats, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { channelName, DAY_S, monthName, number, share, wallS, wallText, when, words } from "./words.js";

const MONTHLY = [
  "generator_kwh", "generator_kw", "generator_fuel_cf", "generator_fuel_gal", "useful_heat_mbtu", "purchased_kwh",
  "electrical_efficiency_pct", "chp_efficiency_pct",
];

export async function overviewTab(site) {
  return [
    site.first_hour && headlines(site),
    card("Anomalies", region(() => anomalies(site))),
    card("Monthly figures", region(() => months(site))),
    h("div.columns", {}, card("About", about(site)), h("div", {}, h("div.columns", {},
      card("Reports", region(() => reports(site))), card("Downloads", downloads(site))))),
  ];
}

function headlines({ derived, metering, last_good_hour: lastHour }) {
  const figure = (label, name, unit, scale = 1) => derived[name] != null
    && [label, number(derived[name] * scale, unit), `${share(derived.coverage[name])} coverage`];
  return stats([
    figure("Energy, all time", "generator_kwh", "MWh", 0.001),
    figure(`Electrical efficiency, ${metering}`, "electrical_efficiency_pct", "%"),
    figure(`CHP efficiency, ${metering}`, "chp_efficiency_pct", "%"),
    figure("Capacity factor", "capacity_factor", "%", 100),
    figure("Availability", "availability_pct", "%"),
    lastHour && ["Last good hour", lastHour.slice(0, 10), `${lastHour.slice(11, 16)}, standard time`],
  ].filter(Boolean));
}

async function months(site) {
  const main = MONTHLY.filter((name) => name in site.channels);
  const channels = main.length ? main : Object.keys(site.channels).slice(0, 6);
  const rows = await all(`${sitePath(site.id)}/summary`, "rows", { by: "month", channels: channels.join() });
  const chart = ({ period }) => siteHref(site.id, "data", { start: `${period}-01`, end: `${wallText(wallS(period) + 32 * DAY_S).slice(0, 7)}-01` });
  const columns = { Month: (row) => h("a", { href: chart(row) }, h("time", {}, monthName(row.period))) };
  for (const name of channels) {
    const { unit } = site.channels[name];
    columns[`#${channelName(name)} (${unit})`] = (row) => [
      unit === "%" ? row[name]?.toFixed(1) ?? "–" : number(row[name]),
      row[name] != null && row[`${name}_coverage`] < 1 && h("small", {}, `${share(row[`${name}_coverage`])} covered`),
    ];
  }
  return [
    h("p.soft", {}, "Only hours that pass all checks count, and nothing is scaled up for those that are missing. Efficiencies are on the lower heating value."),
    table(columns, rows.reverse(), "This site has no data yet."),
  ];
}

function about(site) {
  const { description, prime_movers: movers, heat_recovery: recovery, fuels, url, ...rest } = site.about;
  const unit = (one, kind, rating) => h("div", {}, [`${one.count} ×`, one.manufacturer, one.model, words(kind).toLowerCase(), rating].filter(Boolean).join(" "));
  const spelled = (value) => (typeof value === "boolean" ? (value ? "Yes" : "No") : /^[a-z-]+$/.test(value) ? words(value) : String(value));
  return [
    description && h("p", {}, description),
    facts({
      "Prime movers": movers.length > 0 && movers.map((one) => unit(one, one.technology, one.rated_kw && `of ${number(one.rated_kw, "kW")}`)),
      "Heat recovery": recovery.length > 0 && recovery.map((one) => unit(one, one.application)),
      Fuels: fuels.map(words).join(", "),
      ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value != null).map(([name, value]) => [words(name), spelled(value)])),
      "Time zone": site.timezone,
      "Data from": site.first_hour && when(site.first_hour),
      Instruments: site.instruments.length > 0 && site.instruments.map((one) => h("div", {}, one.name)),
      Website: /^https?:\/\//.test(url) && h("a", { href: url, rel: "noreferrer" }, url),
    }),
  ];
}

async function reports(site) {
  const path = `${sitePath(site.id)}/reports`;
  const change = (one) => h("small", {}, `${one.label}: ${one.before} → ${one.after}`);
  return table({
    Month: (one) => h("time", {}, monthName(one.month)),
    Revision: (one) => [`Revision ${one.revision} `, !one.newest && badge("Replaced"), one.changes.slice(0, 2).map(change)],
    "#PDF": (one) => button("Open", () => openLink(`${path}/${one.month}`, { revision: one.revision })),
  }, await all(path, "reports"), "The first report comes early next month.");
}

function downloads(site) {
  const download = (label, format) => button(label, () => openLink(`${sitePath(site.id)}/download`, { format }));
  return [
    h("p.soft", {}, "Every hour of every channel, with its quality level."),
    h("div.row", {}, download("CSV", "csv"), download("Parquet", "parquet")),
  ];
}

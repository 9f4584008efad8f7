// What a site made against what was promised, and where the shortfall went.

import { get, sitePath } from "./api.js";
import { axis, BLUE, mounted, valueAxis } from "./charts.js";
import { card, empty, fill, h, region, select, stats } from "./dom.js";
import { covered, describedFigures } from "./figures.js";
import { grid } from "./origins.js";
import { asQuery, dateText, heldSpan, monthStart, nowAt } from "./spans.js";
import { DAY_S, exact, monthName, number, share, wallS, words } from "./words.js";

const PARTS = { outages: "Logged outages", low_output: "Low output", missing_data: "Missing data", weather: "Weather", rest: "The rest" };
const PROMISED = "#c9d3da";

const whole = (kwh) => exact(kwh == null ? null : Math.round(kwh) + 0, { signDisplay: "negative" });
/** A promise that was missed is never rounded up to 100. */
const percent = (pct) => (pct == null ? "–" : `${pct >= 99.5 && pct < 100 ? Math.min(pct, 99.9).toFixed(1) : whole(pct)}\u00a0%`);

/** The last twelve months with data. It stays empty where nothing was promised. */
export function expectedCard(site) {
  const element = h("div");
  const [first, end] = heldSpan(site);
  // A first file often spills an hour into the month before.
  const months = [Math.max(monthStart(Math.min(first + DAY_S, end - 1)), monthStart(end - 1, -11)), monthStart(end - 1, 1)];
  const ask = (equipment) => get(`${sitePath(site.id)}/expected`, { ...asQuery(months), equipment });
  const show = async () => {
    const answer = await ask();
    if (!answer.total) return;
    const body = h("div", {}, await account(site, answer));
    const units = Object.keys(site.equipment).filter((name) => site.equipment[name].technology !== "battery");
    const choices = { "": "Whole site", ...Object.fromEntries(units.map((name) => [name, words(name)])) };
    const chooser = select("equipment", choices, "", { "aria-label": "Unit" });
    chooser.onchange = () => region(async () => account(site, await ask(chooser.value || null)), body);
    fill(element, card("Against what was promised", units.length > 1 && h("div.row", {}, chooser), body));
  };
  show().catch((error) => fill(element, h("p.soft", {}, `What was promised could not be loaded. ${error.message}`)));
  return element;
}

async function account(site, { rows, total, metering, notes }) {
  if (!total) return empty("The site file promises nothing for this unit.");
  const period = [...new Set([rows[0], rows.at(-1)].map((row) => monthName(row.period)))].join(" to ");
  const efficiencies = Object.entries(total.efficiencies);
  const whys = new Set([
    ...rows.map(({ why }) => why && `Output is not compared where ${why}.`),
    ...efficiencies.map(([, { actual }]) => actual.why && `Efficiency is not compared where ${actual.why}.`),
  ]);
  const figures = efficiencies.length > 0 && await describedFigures();
  return [
    h("p.soft", {}, `${period}. Output is the whole total, ${metering}.`),
    total.expected_kwh > 0 && stats([
      ["Of the promise", percent(total.actual_pct), total.parts.missing_data.value >= 1 && "At least, since data is missing"],
      ["Promised", number(total.expected_kwh, "kWh")],
      ["Made", number(total.actual_kwh, "kWh")],
    ]),
    rows.some((row) => row.expected_kwh) && [bars(rows), accountTable(site, rows, total)],
    figures && grid({
      Efficiency: ([name]) => figures[name].title,
      "#Promised": ([name, own]) => figures[name].text(own.expected_pct),
      "#Measured": ([name, { actual }]) => covered(figures[name], actual.value, actual.coverage),
    }, efficiencies),
    h("p.soft", {}, [...whys, ...notes].filter(Boolean).join(" ")),
  ];
}

function bars(rows) {
  const bar = (colour, width) => ({ fill: colour, width: 0, points: { show: false }, paths: uPlot.paths.bars({ size: [width, 100 * width] }) });
  const options = {
    scales: { x: { time: false, range: [-0.5, rows.length - 0.5] }, y: { range: (_, low, high) => uPlot.rangeNum(Math.min(low, 0), Math.max(high, 1), 0.1, true) } },
    axes: [
      axis(undefined, { incrs: [1, 2, 3, 6], space: 36, size: 44, grid: { show: false }, values: (_, ticks) => ticks.map((at) => rows[at] && dateText(wallS(rows[at].period), { month: "short", year: "numeric" }).replace(" ", "\n")) }),
      valueAxis("kWh"),
    ],
    cursor: { show: false },
    legend: { show: false },
    series: [{}, bar(PROMISED, 0.8), bar(BLUE, 0.4)],
  };
  const key = (colour, text) => {
    const swatch = h("i.swatch");
    swatch.style.background = colour;
    return h("span", {}, swatch, text);
  };
  const data = [[...rows.keys()], rows.map((row) => row.expected_kwh), rows.map((row) => row.actual_kwh)];
  return [mounted("Promised and made by month, as in the table below", options, data, 200), h("p.key", {}, key(PROMISED, "promised (wide)"), key(BLUE, "made (narrow)"))];
}

/** In whole kWh that add up as they are shown, as in the report. */
function rounded({ expected_kwh: expected, actual_kwh: actual, parts }) {
  if (expected == null) return {};
  const shortfall = Math.round(expected) - Math.round(actual);
  const causes = Object.entries(parts).filter(([name, part]) => name !== "rest" && part.value != null).map(([name, part]) => [name, Math.round(part.value)]);
  return { shortfall, ...Object.fromEntries(causes), rest: causes.reduce((rest, [, kwh]) => rest - kwh, shortfall) };
}

function accountTable(site, rows, total) {
  const part = (name) => (row) => {
    const { value, coverage } = row.parts[name] ?? {};
    return [whole(rounded(row)[name]), value != null && coverage < 1 && h("small", {}, `${share(coverage)} judged`)];
  };
  return [
    grid({
      Month: (row) => (row === total ? h("b", {}, "In all") : [monthName(row.period), monthStart(wallS(row.period), 1) > nowAt(site) && h("small", {}, "so far")]),
      "#Promised (kWh)": (row) => whole(row.expected_kwh),
      "#Made": (row) => whole(row.actual_kwh),
      "#Share": (row) => h("b", {}, percent(row.actual_pct)),
      "#Shortfall": (row) => whole(rounded(row).shortfall),
      ...Object.fromEntries(Object.entries(PARTS).filter(([name]) => rows.some((row) => row.parts[name])).map(([name, label]) => [`#${label}`, part(name)])),
    }, [...(rows.length > 1 ? [total] : []), ...rows.toReversed()]),
    h("p.soft", {}, "The columns after the shortfall add up to it, and a minus is a gain. Low output is what an anomaly found. The rest has no known cause."),
  ];
}

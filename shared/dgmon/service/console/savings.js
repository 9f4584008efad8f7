// What the plant saved by month, what stops cost, the utility's bills beside the calculated ones, and the payback.

import { get, sitePath } from "./api.js";
import { card, empty, field, h, region, select, stats } from "./dom.js";
import { grid } from "./origins.js";
import { go, siteHref } from "./routing.js";
import { dayText, heldSpan, lengthText, monthStart } from "./spans.js";
import { HOUR_S, money, monthName, number, sentence, share, wallS, when, words } from "./words.js";

const total = (bill) => (Object.values(bill).includes(null) ? null : bill.energy + bill.demand + bill.fixed);

export async function savingsTab(site, query) {
  if (!site.first_hour) return empty("This site has no data yet.");
  // A file can spill a few hours into the month beside its own.
  const [first, end] = heldSpan(site).map((at, side, [from, to]) => (to - from > 6 * HOUR_S ? at + (side ? -3 : 3) * HOUR_S : at));
  const monthsEnd = monthStart(heldSpan(site)[1] + HOUR_S);
  const spans = { "": ["The last twelve months", Math.max(monthStart(first), monthStart(monthsEnd, -12)), end] };
  for (let year = +dayText(end - 1).slice(0, 4); year >= +dayText(first).slice(0, 4); year -= 1) {
    spans[year] = [String(year), Math.max(wallS(`${year}`), monthStart(first)), Math.min(wallS(`${year + 1}`), end)];
  }
  const chosen = Object.hasOwn(spans, query.get("year")) ? query.get("year") : "";
  const [, from, to] = spans[chosen];
  // The sum leaves out an unfinished month, whose first day already holds most of a month's demand saving.
  const ends = { month: monthStart(to - 1, 1), total: monthsEnd > from ? Math.min(monthStart(to - 1, 1), monthsEnd) : monthStart(to - 1, 1) };
  const [months, { rows: [whole] }] = await Promise.all(Object.entries(ends).map(([by, until]) => get(`${sitePath(site.id)}/savings`, { by, start: dayText(from), end: dayText(until), payback: false })));
  const name = [...new Set([from, ends.total - 1].map((at) => monthName(dayText(at))))].join(" to ");
  const amount = (value) => money(value, months.currency, { minimumFractionDigits: 0, maximumFractionDigits: 0, roundingMode: "halfEven" });
  const outages = months.rows.toReversed().flatMap((row) => row.outages);
  const choices = Object.fromEntries(Object.entries(spans).map(([year, [label]]) => [year, label]));
  return [
    card("Savings",
      h("p.soft", {}, "The electricity bill without the plant less the bill with it, plus the heat and cooling that it spared, less its fuel and maintenance. Nothing is scaled up for gaps. ",
        "The rates are under prices, in the ", h("a", { href: siteHref(site.id, "settings") }, "settings"), "."),
      h("div.row", {}, field("Period", select("year", choices, chosen, { id: "savings-year", onchange: ({ target }) => go(siteHref(site.id, "savings", { year: target.value })) }))),
      stats([[`Saved, ${name}`, amount(whole.saved), whole.why ? sentence(whole.why) : `Good data for ${share(whole.coverage)} of the time`]]),
      site.about.system_cost_usd > 0 && region(() => paidBack(site, dayText(end), amount))),
    months.rows.some((row) => row.coverage || row.bill_with.fixed != null) && [
      card("By month", monthsTable(months.rows, amount), [...new Set(months.rows.flatMap((row) => row.notes.map((note) => note.text)))].map((text) => h("p.soft", {}, text))),
      card("The two bills", billsTable(months.rows, amount)),
    ],
    outages.length > 0 && card("Stops that set the month's demand", outagesTable(outages, amount)),
    months.bills.length > 0 && card("The utility's bills, beside the calculated ones", checksTable(months.bills, (value) => money(value, months.currency))),
  ];
}

/** Asked for apart, since it takes the whole history. */
async function paidBack(site, lastDay, amount) {
  const { payback } = await get(`${sitePath(site.id)}/savings`, { start: lastDay, end: lastDay });
  if (!payback) return null;
  const ahead = payback.paid_back_in ? `Paid back by ${monthName(payback.paid_back_in)}.` : payback.years_left != null && `${payback.years_left} years to go, at the last twelve months' rate.`;
  return stats([["Paid back so far", number(100 * payback.share, "%"), `${amount(payback.saved)} of ${amount(payback.system_cost)} since ${monthName(payback.since)}. ${ahead || ""}`]]);
}

function monthsTable(rows, amount) {
  const parts = ["heat", "cooling", "fuel", "maintenance"].filter((part) => rows.some((row) => row[part]));
  return grid({
    Month: (row) => [h("time", {}, monthName(row.period)), row.why && h("small", {}, sentence(row.why)), row.notes.some((note) => note.code === "unfinished") && h("small", {}, "so far")],
    "#Saved": (row) => h("b", {}, amount(row.saved)),
    "#Bill without": (row) => amount(total(row.bill_without)),
    "#Bill with": (row) => amount(total(row.bill_with)),
    ...Object.fromEntries(parts.map((part) => [`#${words(part)}`, (row) => amount(row[part])])),
    "#Coverage": (row) => [share(row.coverage), row.demand_may_be_understated && row.bill_without.demand > 0 && h("small", {}, "demand may be understated")],
  }, rows.toReversed());
}

function billsTable(rows, amount) {
  const both = (part) => ["without", "with"].map((side) => [`#${words(part)} ${side}`, (row) => amount(row[`bill_${side}`][part])]);
  return grid({
    Month: (row) => h("time", {}, monthName(row.period)),
    ...Object.fromEntries(["energy", "demand", "fixed"].flatMap(both)),
    "#Peak without (kW)": (row) => number(row.peak_without_kw),
    "#Peak with (kW)": (row) => number(row.peak_with_kw),
  }, rows.toReversed());
}

const outagesTable = (outages, amount) => [
  h("p.soft", {}, "The cost is the demand charge that the plant's usual output would have spared in that month. Times are on the local clock.",
    outages.some((outage) => outage.under_ratchet) && " A ratchet can carry a peak into later months, which adds to it."),
  grid({
    From: (outage) => when(outage.start),
    Length: (outage) => lengthText([outage.start, outage.end].map((label) => Date.parse(label) / 1000)),
    "In the log": (outage) => (outage.logged_as ? words(outage.logged_as) : "–"),
    "#Demand (kW)": (outage) => number(outage.peak_kw),
    "#Cost": (outage) => amount(outage.cost),
  }, outages),
];

const checksTable = (checks, amount) => grid({
  From: (check) => h("time", {}, check.start.slice(0, 10)),
  To: (check) => h("time", {}, check.end.slice(0, 10)),
  "#Billed": ({ billed }) => [amount(billed.cost), usage(billed)],
  "#Calculated": ({ calculated }) => [amount(calculated.cost), usage(calculated)],
  "#Difference": (check) => amount(check.difference),
  "#Coverage": (check) => share(check.coverage),
}, checks.toReversed());

const usage = ({ kwh, demand_kw: kw }) => h("small", {}, [kwh != null && number(kwh, "kWh"), kw != null && number(kw, "kW")].filter(Boolean).join(", "));

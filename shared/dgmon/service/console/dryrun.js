// What a change would do, before it counts.

import { everyPage, isStuck, post, settled, sitePath } from "./api.js";
import { closedWarning } from "./closed.js";
import { badge, empty, h, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { periodSpan, spanOf } from "./spans.js";
import { channelMeasure } from "./units.js";
import { channelName, counted, HOUR_S, level, money, monthName, number, share, signedMoney, when, words } from "./words.js";

/** The forms for what can happen at a site, by the API's keys. */
export const CHANGES = { meter: "A replaced meter", multiplier: "A new multiplier", unit: "A new unit", retirement: "A retired unit", logger: "A new logger" };
const FIRST_HOURS = 5;

export async function correctionDryRun(site, draft) {
  await settled(site.id); // before that, there is nothing to compare with
  const [pages, closed] = await Promise.all([pagesOf(site, "correction", draft), closedWarning(site, [spanOf(draft)])]);
  return { element: outcome(site, pages, closed), basedOn: pages[0].based_on };
}

/** Gives the `element` to show, and whether the change `hides` the site. `change` is the drafted version, where a form made the text. */
export async function settingsDryRun(site, text, query, change) {
  // New settings may be what mends a failed calculation, so they must be savable with no hours to compare.
  const compare = !isStuck(await settled(site.id));
  const pages = await pagesOf(site, "settings", text, { ...query, compare });
  const periods = pages.flatMap((page) => [...page.months.map((one) => one.period), ...page.hours.map((one) => one.hour.slice(0, 10))]);
  const closed = await closedWarning(site, compare ? periods.map(periodSpan) : [[-Infinity, Infinity]]);
  const settings = change
    ? [firstHours(site, pages, change), h("details", {}, h("summary", {}, "What changes in the site file"), differenceTable(pages[0]))]
    : [h("h3", {}, "Settings"), differenceTable(pages[0])];
  return { element: outcome(site, pages, closed, settings, compare, change), hides: pages[0].hides };
}

function amount(site, one, side) {
  const { value, unit } = channelMeasure(site, one.channel, one.unit);
  return number(value(one[side]), unit);
}

/** Whether the past stays, and the first hours after it. */
function firstHours(site, pages, { since }) {
  const hours = pages.flatMap((page) => page.hours).filter((one) => Object.hasOwn(site.channels, one.channel));
  const moved = since && hours.find((one) => Date.parse(one.hour) + HOUR_S * 1000 <= Date.parse(since.standard));
  const first = Object.keys(site.channels).find((name) => hours.some(({ channel }) => channel === name));
  const value = (side) => (one) => [amount(site, one, side), " ", one[`level_${side}`] < 3 && level(one[`level_${side}`])];
  return [
    moved && h("p.notice.bad", {}, `Hours before the change would move too, first ${channelName(moved.channel).toLowerCase()} at `, when(moved.hour), "."),
    hours.length > 0 && h("div.grid", {}, h("h3", {}, `${channelName(first)}: the first hours that change`), table({
      "Hour, standard time": (one) => when(one.hour), "#Now": value("before"), "#After": value("after"),
    }, hours.filter(({ channel }) => channel === first).slice(0, FIRST_HOURS))),
  ];
}

export function differenceTable({ differences, difference_count: count }) {
  const side = (name) => (one) => (one[name] == null ? "not set" : h("code", {}, JSON.stringify(one[name])));
  return count ? [
    table({ Setting: (one) => h("code", {}, one.key), Before: side("before"), After: side("after") }, differences),
    count > differences.length && h("p.soft", {}, `And ${count - differences.length} more.`),
  ] : empty("No setting differs.");
}

function pagesOf(site, kind, body, query) {
  return everyPage((own) => post(`${sitePath(site.id)}/dry-runs/${kind}`, body, own), query);
}

function moneyTables(site, pages) {
  const once = (name, keys) => [...new Map(pages.flatMap((page) => page[name]).map((one) => [keys.map((key) => one[key]).join(), one])).values()];
  const [payments, totals] = [once("payments", ["period", "statement_id", "payment"]), once("totals", ["period", "channel"])];
  const moved = (one) => (one.after_usd == null ? "–" : signedMoney(one.after_usd - one.before_usd, site.currency));
  return [
    payments.length > 0 && [h("h3", {}, "Payments"), table({
      Period: (one) => (one.statement_id ? [one.period, " ", badge("Closed", "warn")] : monthName(one.period)),
      Payment: (one) => words(one.payment), "#Now": (one) => money(one.before_usd, site.currency), "#After": (one) => money(one.after_usd, site.currency), "#Change": moved,
    }, payments.toSorted((a, b) => !a.statement_id - !b.statement_id)),
    payments.some((one) => one.statement_id) && h("p.soft", {}, "The next closing pays what a closed period moves by. Its months show the same change once more.")],
    totals.length > 0 && [h("h3", {}, "Whole totals"), table({
      Total: (one) => [monthName(one.period), " ", h("small", {}, channelName(one.channel))],
      "#Now": (one) => amount(site, one, "before"), "#After": (one) => amount(site, one, "after"),
    }, totals)],
  ];
}

function outcome(site, pages, closed, settings, isCompared = true, change = null) {
  const hours = pages.reduce((sum, page) => sum + page.hours_changed, 0);
  const levels = new Map();
  for (const one of pages.flatMap((page) => page.levels)) {
    const key = [one.channel, one.before, one.after].join();
    levels.set(key, { ...one, hours: one.hours + (levels.get(key)?.hours ?? 0) });
  }
  const files = [...new Map(pages.flatMap((page) => page.uploads).map((one) => [one.upload_id, one])).values()];
  // A later page can count more files that lack the same column.
  const coded = new Map(pages.flatMap((page) => page.coded_warnings).map((one) => [`${one.code} ${(one.code !== "history" && one.subject) || one.message}`, one]));
  const toForm = (kind) => [" ", h("a", { href: siteHref(site.id, "settings", { change: kind }) }, `Use the form for ${CHANGES[kind].toLowerCase()}`), "."];
  // A form shows its own date, and a multiplier that was always wrong is meant for the whole history.
  const isSaid = ({ code }) => change && (code === "date" || (code === "history" && !change.since && !isSpoiling));
  const isSpoiling = [...levels.values()].some((one) => one.before > 1 && one.after < 2);
  const warnings = [
    pages[0].overrides.length > 0 && h("p.notice.bad", {}, `This replaces ${counted(pages[0].overrides.length, "earlier correction")} where they overlap.`),
    [...coded.values()].filter((one) => !isSaid(one)).toSorted((a, b) => (b.code === "history") - (a.code === "history"))
      .map(({ code, subject, message }) => h(code === "date" ? "p.notice" : "p.notice.bad", {}, message, code === "history" && subject && !change && toForm(subject))),
  ];
  const effect = hours ? `${counted(hours, "hour")} would change.` : "No hour would change.";
  const months = pages.flatMap((page) => page.months);
  const touched = [...new Set([months[0], months.at(-1)].filter(Boolean).map((one) => monthName(one.period)))];
  const figure = (side) => (one) => [amount(site, one, side), h("small", {}, `${share(one[`coverage_${side}`])} of the whole month`)];
  return h("section", { "aria-label": "Preview" },
    h("p.notice", { role: "status" }, isCompared ? effect : "The site's calculation has failed, so no hours can be compared.", " Nothing is stored yet."),
    settings && hours > 0 && touched.length > 0 && h("p", {}, `Figures change ${touched[1] ? "from" : "in"} ${touched.join(" to ")}.`),
    warnings,
    closed,
    settings,
    moneyTables(site, pages),
    hours > 0 && h("div.columns", {},
      h("div.grid", {}, h("h3", {}, "Monthly figures, of good hours alone"), table({
        Figure: (one) => [monthName(one.period), " ", h("small", {}, channelName(one.channel))], "#Now": figure("before"), "#After": figure("after"),
      }, months, "No monthly figure would change.")),
      h("div.grid", {}, h("h3", {}, "Hours"), table({
        Channel: (one) => channelName(one.channel), Now: (one) => level(one.before),
        After: (one) => [level(one.after), one.after === one.before && h("small", {}, "another value")], "#Hours": (one) => number(one.hours),
      }, [...levels.values()]))),
    files.length > 0 && [h("h3", {}, "Files"), table({
      File: (one) => one.filename, Now: (one) => words(one.before), After: (one) => [words(one.after), h("small", {}, one.cause)],
    }, files)]);
}

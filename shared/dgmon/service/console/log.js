// The operations log, the availability and cost that follow from it, and the stops in the data that it does not explain.

import { all, call, get, may, post, sitePath } from "./api.js";
import { askWhy } from "./dialog.js";
import { button, card, field, fill, form, h, input, region, select, stats, table } from "./dom.js";
import { forget, kept } from "./kept.js";
import { changed, go, siteHref } from "./routing.js";
import { daysSpan, dayText, timeIn } from "./spans.js";
import { counted, money, number, sentence, share, span, wallS, when, words } from "./words.js";

const KINDS = ["forced-outage", "scheduled-outage", "scheduled-off", "unloaded", "start", "failed-start", "maintenance", "note"];
const STOPS_SHOWN = 200;

export async function logTab(site, query) {
  const path = `${sitePath(site.id)}/log`;
  const day = (name) => timeIn(query, name) && dayText(timeIn(query, name));
  const period = { start: day("start"), end: day("end") };
  const adding = may("edit", site.id) && entryForm(site, path);
  return [
    periodForm(site, period),
    region(async () => {
      const [performance, entries] = await Promise.all([get(`${sitePath(site.id)}/performance`, period), all(path, "entries", period)]);
      const counting = entries.filter((entry) => entry.kind !== "note");
      const none = period.start || period.end ? "The log has no entry in this period." : "The log is empty, so availability is not known.";
      return [
        (counting.length > 0 || performance.figures.availability_pct.value != null) && figures(site, performance, counting, !period.start),
        card("Operations log", table(columns(site, path), entries.toReversed(), none)),
      ];
    }),
    adding && card("Add an entry", h("p.notice", {}, audience(site)), adding),
    may("read", site.id) && card("Stops that the log does not explain", region(() => stops(site, period, adding))),
  ];
}

/** Either day may be left open. The address has the API's `end`, which is the day after the last. */
function periodForm(site, { start, end }) {
  const submit = ({ first, last }) => go(siteHref(site.id, "log", { start: first, end: last && dayText(daysSpan(first ?? last, last)[1]) }));
  return form(submit, h("div.row", {},
    field("First day", input("first", "date", start)), field("Last day", input("last", "date", end && dayText(wallS(end) - 1))), h("button", { id: "period" }, "Show")));
}

function figures(site, { start, end, figures: of }, entries, isOpen) {
  const { value, why, coverage } = of.availability_pct;
  if (value == null) return h("p.notice", {}, `Availability and cost are not known. ${sentence(why)}`);
  const later = entries.filter((entry) => entry.start >= end).length;
  return [
    stats([
      ["Availability", share(value / 100)],
      ["Forced outages", number(of.forced_outage_hours.value, "h")],
      ["Scheduled outages", number(of.scheduled_outage_hours.value, "h")],
      ["Starting reliability", number(of.starting_reliability_pct.value, "%"), `${of.successful_starts.value} of ${counted(of.start_attempts.value, "attempt")}`],
      ["Labour", number(of.om_hours.value, "h")],
      ["Cost", money(of.om_cost_usd.value, site.currency)],
    ]),
    h("p.soft", {}, "For ", span(start, end), coverage < 1 ? `, of which the log covers ${share(coverage)}${isOpen ? ": only that part counts" : ""}.` : ".",
      later > 0 && ` ${counted(later, "entry", "entries")} after the last data ${later === 1 ? "is" : "are"} not counted yet.`),
  ];
}

/** In a line, for the audit trail and before a withdrawal. */
export const describeEntry = (one, site) => [
  `${words(one.kind)}${one.equipment ? ` of ${one.equipment}` : ""}, `, span(one.start, one.end), one.hours != null && `, ${number(one.hours, "h")} of labour`,
  one.cost_usd != null && `, ${money(one.cost_usd, site.currency)}`, one.note && `: ${one.note}`,
];

function columns(site, path) {
  const withdraw = async (one) => {
    const text = [h("p", {}, describeEntry(one, site)), h("p.soft", {}, "It leaves the log and its figures. The audit trail keeps it.")];
    const done = await askWhy({ title: "Withdraw this entry?", text, action: "Withdraw the entry" }, (why) => call("DELETE", `${path}/${one.entry_id}`, why));
    if (done) await changed(site, "The entry is withdrawn.");
  };
  return {
    Kind: (one) => words(one.kind), ...unitColumn(site), From: (one) => when(one.start), "Up to": (one) => when(one.end),
    "#Labour": (one) => number(one.hours, "h"), "#Cost": (one) => money(one.cost_usd, site.currency), Note: (one) => one.note,
    ...(may("edit", site.id) && { "#Entry": (one) => button("Withdraw", () => withdraw(one)) }),
  };
}

const unitColumn = (site) => Object.keys(site.equipment).length > 0
  && { Unit: ({ equipment }) => (equipment ? (site.equipment[equipment]?.label ?? equipment) : "The whole plant") };

function audience(site) {
  if (site.private) return "This site is private. If it is made public, anyone can read this log, with its notes and costs.";
  if (site.stage === "staging") return "Once this site is promoted, this log is public: anyone can read it, with its notes and costs.";
  return "This log is public: anyone can read it, with its notes and costs.";
}

function entryForm(site, path) {
  const [key, outcome] = [`${site.id}/log`, h("div", { role: "status" })];
  const submit = async ({ hours, cost_usd: cost, ...entry }) => {
    fill(outcome);
    const { added } = await post(path, [{ ...entry, hours: hours && Number(hours), cost_usd: cost && Number(cost) }]);
    forget(key);
    if (added) await changed(site, "The entry is added.");
    else fill(outcome, h("p.notice", {}, "The log already holds this entry, so nothing has changed."));
  };
  return kept(key, form(submit, h("div.row", {},
    field("Kind", select("kind", Object.fromEntries(KINDS.map((kind) => [kind, words(kind)])))),
    Object.keys(site.equipment).length > 0 && field("Unit", select("equipment", {
      "": "The whole plant", ...Object.fromEntries(Object.entries(site.equipment).map(([name, unit]) => [name, unit.label])),
    })),
    field("From, in standard time", input("start", "datetime-local", "", { required: true })),
    field("Up to", input("end", "datetime-local")),
    field("Labour hours", input("hours", "number", "", { min: 0, step: "any" })),
    field(`Cost in ${site.currency}`, input("cost_usd", "number", "", { min: 0, step: "any" })),
    h("label.grow", {}, "Note", input("note", "text")),
    h("button.primary", {}, "Add entry")), outcome));
}

async function stops(site, period, adding) {
  const take = async (stop) => {
    for (const name of ["start", "end"]) {
      adding.elements[name].value = stop[name].slice(0, 16);
      adding.elements[name].dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (adding.elements.equipment) adding.elements.equipment.value = stop.equipment ?? "";
    adding.elements.kind.focus();
  };
  const found = await all(`${sitePath(site.id)}/stops`, "suggestions", period);
  return [
    found.length > STOPS_SHOWN && h("p.soft", {}, `These are the latest ${STOPS_SHOWN} of ${counted(found.length, "stop")}. Choose a period to see the others.`),
    table({
      ...unitColumn(site), From: (stop) => when(stop.start), "Up to": (stop) => when(stop.end),
      "#Length": (stop) => number((Date.parse(stop.end) - Date.parse(stop.start)) / 3_600_000, "h"),
      ...(adding && { "#Entry": (stop) => button("Confirm…", () => take(stop)) }),
    }, found.reverse().slice(0, STOPS_SHOWN), "The data shows none."),
  ];
}

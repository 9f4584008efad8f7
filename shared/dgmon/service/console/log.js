// The operations log, and the stops in the data that it does not explain.

import { all, call, may, post, sitePath } from "./api.js";
import { button, card, field, form, h, input, region, select, table } from "./dom.js";
import { changed } from "./routing.js";
import { number, when, words } from "./words.js";

const KINDS = ["forced-outage", "scheduled-outage", "scheduled-off", "unloaded", "start", "failed-start", "maintenance"];

export async function logTab(site) {
  const path = `${sitePath(site.id)}/log`;
  const columns = {
    Kind: (one) => words(one.kind), From: (one) => when(one.start), "Up to": (one) => when(one.end),
    "#Labour": (one) => number(one.hours, "h"), "#Cost": (one) => number(one.cost_usd, "USD"), Note: (one) => one.note,
  };
  const mayEdit = may("edit", site.id);
  const withdraw = (one) => call("DELETE", `${path}/${one.entry_id}`).then(() => changed(site, "The entry is withdrawn."));
  if (mayEdit) columns["#Entry"] = (one) => button("Withdraw", () => withdraw(one));
  const entries = card("Operations log", table(columns, (await all(path, "entries")).reverse(), "The log is empty, so availability is not known."));
  if (!mayEdit) return entries;
  const adding = entryForm(site, path);
  return [entries, card("Add an entry", adding), card("Stops that the log does not explain", region(() => stops(site, adding)))];
}

function entryForm(site, path) {
  const submit = async ({ hours, cost_usd: cost, ...entry }) => {
    await post(path, [{ ...entry, hours: hours && Number(hours), cost_usd: cost && Number(cost) }]);
    await changed(site, "The entry is added.");
  };
  return form(submit, h("div.row", {},
    field("Kind", select("kind", Object.fromEntries(KINDS.map((kind) => [kind, words(kind)])))),
    field("From, in standard time", input("start", "datetime-local", "", { required: true })),
    field("Up to", input("end", "datetime-local")),
    field("Labour hours", input("hours", "number", "", { min: 0, step: "any" })),
    field("Cost in USD", input("cost_usd", "number", "", { min: 0, step: "any" })),
    h("label.grow", {}, "Note", input("note", "text")),
    h("button.primary", {}, "Add entry")));
}

async function stops(site, adding) {
  const take = async (stop) => {
    for (const name of ["start", "end"]) adding.elements[name].value = stop[name].slice(0, 16);
    adding.elements.kind.focus();
  };
  const found = await all(`${sitePath(site.id)}/stops`, "suggestions");
  return table({
    From: (stop) => when(stop.start), "Up to": (stop) => when(stop.end), "#Entry": (stop) => button("Confirm…", () => take(stop)),
  }, found.reverse().slice(0, 200), "The data shows none.");
}

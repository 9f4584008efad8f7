// What a search finds, as a whole: its map, and its capacity and monthly output by technology.

import { all, everyPage, get } from "./api.js";
import { card, empty, h, region } from "./dom.js";
import { asDays, describedFigures, lastMonths } from "./figures.js";
import { siteMap, technologyColour, technologyName } from "./map.js";
import { monthlyChart, tinted } from "./monthly.js";
import { placed } from "./pointing.js";
import { counted, number } from "./words.js";

const OUTPUT = "net_energy_kwh";
/** The output of more takes the service seconds, so it waits to be asked for. */
const MOST_SITES_UNASKED = 2000;

const power = (kw) => (kw >= 1e6 ? number(kw / 1e6, "GW") : kw >= 1000 ? number(kw / 1000, "MW") : number(kw, "kW"));

/** Gives the `element`, and `show(filters)` for each search. The map stays, while what is on it changes. */
export function fleetPicture(searchArea, toList) {
  const [map, state, capacity, output] = [siteMap(searchArea), h("div"), h("div"), h("div")];
  let latest;
  const show = (filters) => {
    let asked;
    const fetched = () => {
      asked ??= everyPage((query) => get("/v1/map", query), { ...filters, include_hidden: true }).catch((error) => {
        asked = null; // so that "Try again" does
        throw error;
      });
      return asked;
    };
    latest = filters;
    region(async () => {
      const pages = await fetched();
      if (filters === latest && state.isConnected) await map.show(pages.flatMap((page) => page.sites));
    }, state);
    region(async () => capacities(await fetched()), capacity);
    region(async () => outputs((await fetched())[0], filters), output);
  };
  map.controls.append(h("button", { type: "button", onclick: toList }, "Go to the list"));
  const element = h("div.fleet", {},
    h("section.card.atlas", { "aria-label": "Map" }, map.controls, map.element, state),
    card("Capacity", capacity), card("Net electricity, by month", output));
  return { element, show };
}

const siteCount = (groups) => groups.reduce((sum, group) => sum + group.sites, 0);

function capacities(pages) {
  const [{ capacity, synthetic }] = pages;
  const uncounted = pages.reduce((sum, page) => sum + page.sites.length, 0) - siteCount(capacity);
  const [totalKw, unrated] = ["kw", "unrated"].map((name) => capacity.reduce((sum, group) => sum + (group[name] ?? 0), 0));
  const bar = (group) => tinted(placed(h("i"), { width: (group.kw ?? 0) / (capacity[0].kw || 1) }), technologyColour(group.technology));
  return [
    capacity.length
      ? h("p", {}, h("b.total", {}, power(totalKw || null)), ` at ${counted(siteCount(capacity), synthetic ? "synthetic site" : "public site")}`)
      : empty("No public site that is still monitored fits this search."),
    h("ul.capacity", {}, capacity.map((group) => h("li", {},
      h("span", {}, technologyName(group.technology), " ", h("small", {}, counted(group.sites, "site"))), h("b", {}, power(group.kw)), bar(group)))),
    unrated > 0 && h("p.soft", {}, `Without a rating: ${counted(unrated, "site")}.`),
    uncounted > 0 && h("p.soft", {}, `Hidden, synthetic or no longer monitored, and so not counted: ${counted(uncounted, "site")}.`),
  ];
}

function outputs({ capacity, first_day: first, last_day: last }, filters) {
  if (!last) return empty("There is no public data to add up.");
  const chart = async () => {
    const asked = { ...filters, ...asDays(lastMonths(first, last)), by: "month", group: "technology", figures: OUTPUT };
    const [figures, rows] = await Promise.all([describedFigures(), all("/v1/performance", "rows", asked)]);
    // A plant that was replaced or has ended is in the months, though not in the capacity.
    const lines = [...new Set([...capacity.map((group) => group.technology), ...rows.map((row) => row.group)])].map((technology) => ({ group: technology, label: technologyName(technology), colour: technologyColour(technology) }));
    return [
      monthlyChart({ rows, name: OUTPUT, figure: figures[OUTPUT], lines, height: 190 }),
      h("p.soft", {}, "From the hours that pass all checks. A site that is metered gross counts only if it gives its parasitic load."),
    ];
  };
  if (siteCount(capacity) <= MOST_SITES_UNASKED) return chart();
  const waiting = h("div", { tabindex: -1 }, h("p.soft", {}, "So many sites take some seconds to add up."),
    h("button", { type: "button", onclick: () => region(chart, waiting).focus() }, `Add up ${counted(siteCount(capacity), "site")}`));
  return waiting;
}

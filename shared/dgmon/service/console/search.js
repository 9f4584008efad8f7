// Finding sites. The address holds the API's own parameters.

import { get, nextQuery } from "./api.js";
import { field, form, h, input, select, table } from "./dom.js";
import { go, href, siteHref } from "./routing.js";
import { counted, marks, number, place, technologies, when, words } from "./words.js";

const FACETS = ["technology", "fuel", "state", "facility", "application", "manufacturer"];
const RANGES = { min_kw: "From kW", max_kw: "Up to kW", min_electrical_efficiency_pct: "Efficiency from %" };
const SORTS = { name: "Name", "-kw": "Rating", "-electrical_efficiency_pct": "Efficiency", "-last_day": "Newest data" };

export async function searchView(query) {
  const asked = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  const page = await get("/v1/sites", { ...asked, include_hidden: true });
  const search = (changes) => go(href("/", { ...asked, offset: null, ...changes }));
  const cleared = Object.fromEntries(["q", ...Object.keys(RANGES)].map((name) => [name, null]));
  const facets = FACETS.map((name) => facet(name, page.facets[name], query.getAll(name), search));
  const columns = {
    Site: (site) => [h("a", { href: siteHref(site.id) }, site.name), h("small", {}, place(site.about), " ", marks(site))],
    Technology: (site) => [technologies(site.about), h("small", {}, site.about.fuels.map(words).join(", "))],
    "#Rating": (site) => number(site.rated_kw, "kW"),
    "#Electrical efficiency": (site) => [
      number(site.derived.electrical_efficiency_pct, "%"),
      site.derived.electrical_efficiency_pct != null && h("small", {}, `${site.metering}, LHV`),
    ],
    "Last good data": (site) => when(site.derived.last_good_hour?.slice(0, 10)),
  };
  return [
    h("h1", {}, "On-site generators"),
    h("p.soft", {}, "Hourly data from monitored plants, with a quality level on every value."),
    form((values) => search({ ...cleared, ...values }), h("div.row", { role: "search" },
      h("label.grow", {}, "Search", input("q", "search", query.get("q"), { id: "q", placeholder: "Name, place, maker or technology" })),
      Object.entries(RANGES).map(([name, label]) => field(label, input(name, "number", query.get(name), { id: name, step: "any" }))),
      field("Sort by", select("sort", SORTS, query.get("sort"))),
      h("button.primary", { id: "search" }, "Search"))),
    h("div.aside", {},
      h("details.card", { open: innerWidth > 740 }, h("summary", {}, "Filters"), facets),
      h("section.card", {},
        h("h2", {}, counted(page.total, "site")),
        table(columns, page.sites, query.size ? "No site fits this search." : "There are no public sites yet."),
        h("div.row", {},
          query.size > 0 && h("a.button", { href: "#/" }, "Clear the search"),
          page.next && h("a.button", { href: href("/", { ...asked, offset: nextQuery(page).offset }) }, "Next page")))),
  ];
}

function facet(name, counts, chosen, search) {
  const values = [...new Set([...Object.keys(counts).slice(0, 12), ...chosen])];
  const choice = (value) => {
    const toggled = chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
    const box = input(name, "checkbox", value, { id: `${name}:${value}`, checked: chosen.includes(value), onchange: () => search({ [name]: toggled }) });
    return h("label.check", {}, box, words(value), h("small", {}, counts[value] ?? 0));
  };
  return values.length > 0 && h("fieldset", {}, h("legend", {}, words(name)), values.map(choice));
}

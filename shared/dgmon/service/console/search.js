// Finding sites. The address holds the API's own parameters.

import { getFromLink, hasOwnSites, may, noteProgrammes } from "./api.js";
import { badge, field, fill, form, h, input, leftOut, region, select, table, withPoint } from "./dom.js";
import { fleetPicture } from "./found.js";
import { current, go, href, siteHref } from "./routing.js";
import { compareTick, shortlistBar } from "./shortlist.js";
import { counted, marks, number, place, technologies, when, words } from "./words.js";

const FACETS = ["technology", "fuel", "state", "facility", "application", "manufacturer"];
const RANGES = { min_kw: "From kW", max_kw: "Up to kW", min_net_electrical_efficiency_lhv_pct: "Net efficiency from %" };
const SORTS = { name: "Name", "-kw": "Rating", "-electrical_efficiency_pct": "Net efficiency", "-last_good_day": "Newest data" };
const TYPED = ["q", ...Object.keys(RANGES), "sort"];
const AREA = ["min_latitude", "max_latitude", "min_longitude", "max_longitude"];
const OF_THE_LIST = ["sort", "offset", "limit", "format", "include_hidden", "own_first"];
const PAGE_SITES = 50;
const isOwn = (site) => hasOwnSites() && (may("read", site.id) || may("upload", site.id));
const COLUMNS = {
  Site: (site) => [h("a", { href: siteHref(site.id) }, site.name), h("small", {}, place(site.about), " ", isOwn(site) && badge("Yours", "good"), marks(site))],
  Technology: (site) => [technologies(site.about), h("small", {}, site.about.fuels.map(words).join(", "))],
  "#Rating": (site) => number(site.rated_kw, "kW"),
  "#Electrical efficiency": ({ derived: { net_electrical_efficiency_lhv_pct: net, electrical_efficiency_pct: metered } }) => [
    number(net ?? metered, "%"),
    (net ?? metered) != null && h("small", {}, net == null ? "gross, as metered, LHV" : "net, LHV"),
  ],
  "Last good data": (site) => when(site.derived.last_good_hour?.slice(0, 10)),
  Compare: compareTick,
};

const byName = (query) => Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
const without = (asked, names) => Object.fromEntries(Object.entries(asked).filter(([name]) => !names.includes(name)));
const find = (asked) => getFromLink("/v1/sites", { limit: PAGE_SITES, ...asked, format: null, include_hidden: true, own_first: hasOwnSites() || null });

let opensAtList = false;

/** The form stays while its results change, and with it what is typed, the focus, and the open filters. */
export async function searchView(query) {
  const first = await find(byName(query));
  const asked = without(byName(query), ["format", ...first.refused]);
  const heading = [h("h1", {}, "On-site generators"), h("p.soft", {}, "Hourly data from monitored plants, with a quality level on every value.")];
  if (!first.answer.total && !Object.keys(asked).length) return [heading, noSites()];

  const facetNames = [...new Set([...FACETS, ...Object.keys(asked).filter((name) => name in first.answer.facets)])];
  const unseen = Object.entries(asked).filter(([name]) => ![...TYPED, ...facetNames, "offset", "limit"].includes(name));
  const [filters, results] = [h("div"), h("section.card", { "aria-live": "polite", "aria-label": "Sites found", id: "sites-found", tabindex: -1 }, found(first.answer, asked))];
  const toList = () => {
    results.focus({ preventScroll: true });
    results.scrollIntoView();
  };
  const searchArea = (area, thenList = false) => {
    opensAtList = thenList;
    if (thenList) toList(); // the next view gives the focus to what has the same id
    go(href("/", { ...without(byName(current().query), [...AREA, "offset"]), ...area }));
  };
  const picture = fleetPicture(searchArea, toList);
  const alsoAsked = unseen.filter(([name]) => !AREA.includes(name));
  const summary = h("summary");
  const drawFilters = (page, chosen) => {
    const focused = filters.contains(document.activeElement) && document.activeElement.id;
    fill(filters, facetNames.map((name) => facet(name, page.facets[name], chosen[name] ?? [])));
    const ticks = filters.querySelectorAll(":checked").length;
    fill(summary, ticks ? `Filters, ${ticks} chosen` : "Filters");
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  };
  const search = () => {
    const given = byName(new FormData(element));
    for (const name of Object.keys(RANGES)) given[name] &&= [given[name]].flat().map(withPoint);
    const address = href("/", { ...Object.fromEntries(unseen), limit: asked.limit, ...given, sort: given.sort.filter((sort) => sort !== "name") });
    if (address !== location.hash) history.pushState(null, "", address);
    const wanted = byName(current().query);
    region(async () => {
      const { answer, refused } = await find(wanted);
      if (location.hash === address) {
        drawFilters(answer, wanted);
        picture.show(without(wanted, [...OF_THE_LIST, ...refused]));
      }
      return [leftOut(refused), found(answer, wanted)];
    }, results);
  };
  const sort = asked.sort?.[0];
  const element = form(search,
    h("div.row", { role: "search" },
      h("label.grow", {}, "Search", input("q", "search", asked.q, { maxlength: 200, placeholder: "Name, place, maker or technology" })),
      Object.entries(RANGES).map(([name, label]) => field(label, input(name, "number", asked[name], { step: "any" }))),
      field("Sort by", select("sort", { ...(sort && { [sort]: sort }), ...SORTS }, sort ?? "name", { onchange: search })),
      h("button.primary", {}, "Search")),
    alsoAsked.length < unseen.length && h("p.soft", {}, "Only the sites in one area of the map. ", h("button", { type: "button", onclick: () => searchArea({}) }, "Search everywhere")),
    alsoAsked.length > 0 && h("p.soft", {}, `This link also asks for ${alsoAsked.map(([name, values]) => `${name} ${values.join(" or ")}`).join(", ")}.`),
    h("div.aside", {}, h("details.card", { open: innerWidth > 740, onchange: search }, summary, filters), h("div", {}, picture.element, results)));
  drawFilters(first.answer, asked);
  picture.show(without(asked, OF_THE_LIST));
  if (asked.offset || opensAtList) setTimeout(() => results.scrollIntoView());
  opensAtList = false;
  return [heading, leftOut(first.refused), element, shortlistBar()];
}

function found(page, asked) {
  noteProgrammes(page.sites);
  const [offset, limit] = [Number(asked.offset ?? 0), Number(asked.limit ?? PAGE_SITES)];
  const link = (text, first) => h("a.button", { href: href("/", { ...asked, offset: first || null }) }, text);
  return [
    h("h2", {}, counted(page.total, "site")),
    table(COLUMNS, page.sites, page.total ? "This page lies past the last of them." : "No site fits this search."),
    h("div.row.pages", {},
      offset > 0 && link("Previous page", Math.max(Math.min(offset, page.total) - limit, 0)),
      page.next && link("Next page", offset + page.sites.length),
      page.sites.length > 0 && page.sites.length < page.total && h("span.soft", {}, `${offset + 1} to ${offset + page.sites.length} of ${page.total}`),
      may("manager") && page.total > 0 && h("a.button", { href: href("/payments", { ...asked, sort: null, offset: null, limit: null, include_hidden: null }) }, "Pay these sites"),
      Object.keys(asked).length > 0 && h("a.button", { href: "#/" }, "Clear the search")),
  ];
}

/** In the order of the alphabet, so that a tick moves nothing. */
function facet(name, counts, chosen) {
  const values = [...new Set([...Object.keys(counts), ...chosen])].sort((a, b) => a.localeCompare(b));
  const choice = (value) => h("label.check", {},
    input(name, "checkbox", value, { id: `${name}:${value}`, checked: chosen.includes(value) }),
    name === "manufacturer" ? value : words(value), h("small", {}, counts[value] ?? 0));
  return values.length > 0 && h("fieldset", {}, h("legend", {}, words(name)), values.map(choice));
}

export const noSites = () => h("section.card", {},
  h("h2", {}, may("admin") ? "There are no sites yet" : "There are no public sites yet"),
  h("p", {}, "A site begins with one export from its logger. Adding it takes the role manager, or the admin token."),
  h("div.row", {}, h("a.button.primary", { href: "#/add" }, "Add the first site")));

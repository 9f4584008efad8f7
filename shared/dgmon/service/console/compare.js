// Up to six sites over one period: the protocol's figures side by side, and by month.

import { all, get, getFromLink, sitePath } from "./api.js";
import { button, card, empty, field, fill, form, h, input, leftOut, region, select } from "./dom.js";
import { asDays, covered, describedFigures, lastMonths, LEADING } from "./figures.js";
import { monthlyChart } from "./monthly.js";
import { current, go, href, siteHref } from "./routing.js";
import { compareHref, MOST_COMPARED, setShortlist, shortlist } from "./shortlist.js";
import { dayStart, daysSpan, daysText, dayText, timeIn } from "./spans.js";
import { marks, number, place, sentence, technologies, wallS, words } from "./words.js";

const COLOURS = ["#1f6f8b", "#a35f00", "#6a3fa0", "#2e7d4f", "#b3261e", "#1b2730"];
const CHARTS = 3;
const MATCHES_SHOWN = 8;

export async function compareView(query) {
  const named = [...new Set(query.get("sites")?.split(",").filter(Boolean) ?? shortlist().map((site) => site.id))];
  const found = await Promise.all(named.slice(0, MOST_COMPARED).map((id) => get(sitePath(id)).catch((error) => (error.status === 404 ? null : Promise.reject(error)))));
  const [sites, absent] = [found.filter(Boolean), named.filter((_, at) => found[at] === null)];
  const ids = sites.map((site) => site.id);
  const [from, to] = ["start", "end"].map((name) => timeIn(query, name) && dayStart(timeIn(query, name)));
  const given = from && from < to ? [from, to] : null;
  const span = given ?? sharedMonths(sites);
  const period = given && asDays(given);
  const show = (chosen) => {
    setShortlist(chosen);
    go(compareHref(chosen.map((site) => site.id), period));
  };
  // A link that is copied from here must name the sites.
  if (current().parts[0] === "compare" && !query.has("sites")) history.replaceState(null, "", compareHref(ids, period));
  return [
    h("h1", {}, "Compare sites"),
    h("p.soft", {}, "Only hours that pass all checks count, and nothing is scaled up. Each figure says how much of the period is behind it."),
    leftOut(given ? [] : ["start", "end"].filter((name) => query.has(name))),
    absent.length > 0 && h("p.notice", {}, `Left out, since there is no such site or it is hidden: ${absent.join(", ")}.`),
    named.length > MOST_COMPARED && h("p.notice", {}, `Up to ${MOST_COMPARED} sites can be compared, so these are left out: ${named.slice(MOST_COMPARED).join(", ")}.`),
    card("Sites and period",
      h("ul.compared", {}, sites.map((site) => h("li", {}, site.name, " ", labelled(button("Remove", async () => show(sites.filter((other) => other !== site))), site)))),
      h("div.columns", {}, sites.length < MOST_COMPARED && finder(ids, (site) => show([...sites, site])), span && periodForm(ids, span))),
    span ? region(() => comparison(sites, span)) : empty(sites.length ? "None of these sites has data yet." : ["Add sites here, or tick them in ", h("a", { href: href("/") }, "the list or on the map"), "."]),
  ];
}

function labelled(control, site) {
  control.setAttribute("aria-label", `${control.textContent} ${site.name}`);
  return control;
}

/** The last twelve months in which all the sites have data, or if there are none, in which any has. */
function sharedMonths(sites) {
  const [firsts, lasts] = ["first_hour", "last_hour"].map((name) => sites.map((site) => site[name]).filter(Boolean).sort());
  if (!firsts.length) return null;
  return firsts.at(-1) <= lasts[0] ? lastMonths(firsts.at(-1), lasts[0]) : lastMonths(firsts[0], lasts.at(-1));
}

const periodForm = (ids, span) => form(({ first, last }) => go(compareHref(ids, asDays(daysSpan(first, last)))), h("div.row", {},
  field("First day", input("first", "date", dayText(span[0]), { id: "compare-first", required: true })),
  field("Last day", input("last", "date", dayText(span[1] - 1), { id: "compare-last", required: true })),
  h("button.primary", { id: "compare-show" }, "Show")));

function finder(ids, add) {
  const matches = h("div", { "aria-live": "polite" });
  const find = async ({ q }) => {
    const { answer } = await getFromLink("/v1/sites", { q, limit: MATCHES_SHOWN + ids.length, include_hidden: true });
    const others = answer.sites.filter((site) => !ids.includes(site.id)).slice(0, MATCHES_SHOWN);
    const match = (site) => h("li", {}, h("div", {}, site.name, h("small", {}, summary(site))), labelled(button("Add", async () => add(site)), site));
    fill(matches,
      others.length ? h("ul.reports", {}, others.map(match)) : empty("No other site fits this search."),
      answer.next && h("p.soft", {}, "More sites fit. Add a word to find the right one."));
  };
  return form(find, h("div.row", {},
    h("label.grow", {}, "Add a site", input("q", "search", "", { id: "compare-find", maxlength: 200, placeholder: "Name, place, maker or technology" })),
    h("button", {}, "Find")), matches);
}

const summary = (site) => [technologies(site.about), site.rated_kw && number(site.rated_kw, "kW"), place(site.about)].filter(Boolean).join(" · ");

async function comparison(sites, span) {
  const asked = { sites: sites.map((site) => site.id).join(), ...asDays(span) };
  // One table has one unit for each figure. Money is never converted, so it needs one currency.
  const leader = sites.find((site) => site.unit_system === "metric") ?? sites[0];
  const isOneCurrency = sites.every((site) => site.currency === leader.currency);
  const [figures, totals, months] = await Promise.all([describedFigures(leader), ...["total", "month"].map((by) => all("/v1/performance", "rows", { ...asked, by }))]);
  const known = Object.keys(figures).filter((name) => (isOneCurrency || figures[name].kind !== "money") && totals.some((row) => row[name] != null));
  const rows = sites.map((site) => totals.find((row) => row.group === site.id) ?? {});
  const lines = sites.map((site, at) => ({ group: site.id, label: site.name, colour: COLOURS[at] }));
  const chart = (name) => monthlyChart({ rows: months, name, figure: figures[name], lines });
  const charted = LEADING.filter((name) => known.includes(name)).slice(0, CHARTS);
  const others = known.filter((name) => !charted.includes(name));
  const isMixed = new Set(sites.map((site) => site.synthetic)).size > 1;
  return [
    isMixed && h("p.notice", {}, "Some of these sites have synthetic data, which says nothing about a real plant."),
    !isOneCurrency && h("p.notice", {}, "These sites have different currencies, so their costs are left out."),
    sites.some((site) => site.recalculating) && h("p.notice", {}, "A change at one of these sites is still being worked in, so some figures may be the old ones."),
    card("Figures",
      h("p.soft", {}, `${daysText(span)}, in each site's standard time.`, !known.length && " No site has a figure for this period."),
      sites.length > 2 && h("p.soft.sideways", {}, "Move the table sideways for the other sites."),
      sideBySide(sites, rows, figures, known, span),
      reasons(sites, rows, figures, known, span),
      h("div.row", {}, button("Download as CSV", async () => download(await get("/v1/performance", { ...asked, by: "total", format: "csv", unit_system: leader.unit_system }))))),
    h("div.columns", {},
      charted.map((name) => card(`${figures[name].title}, by month`, chart(name))),
      others.length > 0 && anyChart(others, figures, chart)),
  ];
}

/** Its prime movers and rating as they stood in the period, in order. A replaced plant has several. */
function plantsOf(site, [from, to]) {
  const units = site.derived.dated_units.map((unit) => ({ ...unit, first: unit.since ? wallS(unit.since) : -Infinity, end: unit.until ? wallS(unit.until) : Infinity }));
  const times = [from, ...units.flatMap((unit) => [unit.first, unit.end]).filter((at) => from < at && at < to)].sort((a, b) => a - b);
  const plants = times.map((at) => units.filter((unit) => unit.first <= at && at < unit.end)).filter((own) => own.length).map((own) => {
    const generators = own.filter((unit) => unit.technology !== "battery");
    const ratings = (generators.length ? generators : own).map((unit) => unit.rated_kw * unit.count);
    return { about: { prime_movers: own }, rated_kw: ratings.includes(0) ? null : ratings.reduce((sum, kw) => sum + kw) };
  });
  return plants.length ? plants : [site];
}

function sideBySide(sites, rows, figures, names, span) {
  const inTurn = (text) => (site) => plantsOf(site, span).map(text).filter((one, at, texts) => one !== texts[at - 1]).join(", then ");
  // A table that moves sideways cannot keep its head in view, so each part repeats it.
  const repeated = () => h("tr.repeated", { "aria-hidden": "true" }, h("th"), sites.map((site) => h("td", {}, site.name)));
  const row = (label, cells) => h("tr", {}, h("th", { scope: "row" }, label), cells.map((cell) => h("td", {}, cell || "–")));
  const part = (heading, own) => h("tbody", {}, h("tr.part", {}, h("th", { scope: "rowgroup", colspan: sites.length + 1 }, h("span", {}, heading))), heading !== "At a glance" && repeated(), own);
  const about = {
    Technology: inTurn((plant) => technologies(plant.about)), Rating: inTurn((plant) => number(plant.rated_kw, "kW")), Fuels: (site) => site.about.fuels.map(words).join(", "),
    Place: (site) => place(site.about), Metering: (site) => words(site.metering),
  };
  const figureRow = (name) => row(figures[name].title, rows.map((own) => covered(figures[name], own[name], own[`${name}_coverage`])));
  const [leading, others] = [LEADING.filter((name) => names.includes(name)), names.filter((name) => !LEADING.includes(name))];
  return h("div.beside", { tabindex: 0, role: "group", "aria-label": "The sites side by side" }, h("table", {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Site"), sites.map((site) => h("th", { scope: "col" }, h("a", { href: siteHref(site.id) }, site.name), h("div", {}, marks(site)))))),
    leading.length > 0 && part("At a glance", leading.map(figureRow)),
    part("Plant", Object.entries(about).map(([label, cell]) => row(label, sites.map(cell)))),
    [...Map.groupBy(others, (name) => figures[name].group)].map(([heading, own]) => part(heading, own.map(figureRow)))));
}

/** Only a site's own route says why a figure is null, so it is asked only when someone wants to know. */
function reasons(sites, rows, figures, names, span) {
  const lacking = sites.map((site, at) => [site, names.filter((name) => rows[at][name] == null)]).filter(([, own]) => own.length);
  const explained = async ([site, own]) => {
    const found = (await get(`${sitePath(site.id)}/performance`, asDays(span))).figures;
    const items = [...Map.groupBy(own, (name) => found[name]?.why ?? "it has only just been calculated")]
      .map(([why, same]) => h("li", {}, sentence(why), " ", h("span.soft", {}, same.map((name) => figures[name].title).join(" · "))));
    return [h("h3", {}, site.name), h("ul", {}, items)];
  };
  const listed = h("div");
  const ontoggle = () => listed.firstChild || region(() => Promise.all(lacking.map(explained)), listed);
  return lacking.length > 0 && h("details", { ontoggle }, h("summary", {}, "Why some figures are missing"), listed);
}

function anyChart(names, figures, chart) {
  const picture = h("div", {}, chart(names[0]));
  const choices = Object.fromEntries(names.map((name) => [name, figures[name].title]));
  return card("Any other figure, by month", field("Figure", select("figure", choices, names[0], { onchange: ({ target }) => fill(picture, chart(target.value)) })), picture);
}

function download(text) {
  const url = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  h("a", { href: url, download: "comparison.csv" }).click();
  URL.revokeObjectURL(url);
}

// Load research: the question. findings.js draws the answers.

import { get, sitePath } from "./api.js";
import { button, card, empty, field, fill, form, h, input, region, select, valuesOf } from "./dom.js";
import * as findings from "./findings.js";
import { asParameters, control, labelled, withLabels } from "./questions.js";
import { go, href } from "./routing.js";
import { measureOf } from "./units.js";
import { counted, sentence, when, words } from "./words.js";

const SITES_OFFERED = 100;
const HOURS = ["min_dq", "whole_hours"];
// `main` are the parameters that always show, and `more` those that fold away.
const ANALYSES = new Map([
  ["group", {
    title: "A group's demand", draw: findings.group, main: ["on_peak", "clock", "timezone"],
    more: ["channel", "holidays", "peak_hours", "exceedance", "min_reporting", "confidence", ...HOURS],
  }],
  ["site", { title: "A site's load", route: "load", draw: findings.site, main: ["on_peak", "clock", "by"], more: ["channel", "holidays", ...HOURS] }],
  ["weather", {
    title: "Demand against weather", route: "load/weather", draw: findings.weather, main: ["clock", "schedule"],
    more: ["channel", "temperature", "heating_base_f", "cooling_base_f", "max_lag_hours", "holidays", "confidence", ...HOURS],
  }],
  ["cogeneration", {
    title: "Cogeneration", route: "load/cogeneration", draw: findings.cogeneration, main: ["rated_kw", "band_pct"], more: ["useful_heat", "unused_heat", ...HOURS],
  }],
  ["wind", {
    title: "Wind", route: "load/wind", draw: findings.wind, main: ["hub_height_m", "anemometer_height_m", "rotor_diameter_m"],
    more: ["upper_anemometer_height_m", "shear_exponent", "swept_area_m2", "turbines", "bin_m_s", "channel", "wind", "upper_wind", "temperature", "pressure", ...HOURS],
  }],
  ["solar", {
    title: "Solar", route: "load/solar", draw: findings.solar, main: ["array_kw_dc", "collector_area_m2"],
    more: ["min_irradiance_w_m2", "confidence", "channel", "irradiance", "solar_heat", "auxiliary_heat", "inlet", "temperature", ...HOURS],
  }],
  ["bills", { title: "Utility bills", route: "bills/comparison", draw: findings.bills, main: ["tolerance_pct"], more: ["min_dq"] }],
]);

const offered = (q) => get("/v1/sites", { q, include_hidden: true, limit: SITES_OFFERED });

export async function loadView(query) {
  const first = await offered();
  const name = ANALYSES.has(query.get("analysis")) ? query.get("analysis") : "group";
  const analysis = ANALYSES.get(name);
  const chosen = query.get("sites")?.split(",").filter(Boolean) ?? [];
  // A link can name sites that a large fleet's first page lacks. The answer says so if one does not exist.
  const others = chosen.filter((id) => !first.sites.some((site) => site.id === id));
  const sites = [...others.map((id) => ({ id, name: id })), ...first.sites];
  const leader = chosen.length ? await get(sitePath(chosen[0])).catch(() => null) : null; // its answer shows the error
  const named = (names) => names.map((one) => (leader?.unit_system === "metric" && !query.get(one) ? one.replace(/_f$/, "_c") : one));
  const asked = Object.fromEntries(["start", "end", ...analysis.main, ...named(analysis.more)].map((one) => [one, query.get(one)]));
  return [
    h("h1", {}, "Load research"),
    h("p.soft", {}, `Only hours ${Number(asked.min_dq || 3) < 3 ? `at level ${asked.min_dq} or above` : "that pass all checks"} count, and a missing hour is never taken as zero.`),
    card("Question", question(sites, first.total, chosen, name, asked, named)),
    chosen.length ? answers(analysis, chosen, asked, leader, new Map(sites.map((site) => [site.id, site.name]))) : empty("Choose one site or more."),
  ];
}

function question(sites, total, chosen, name, asked, named) {
  const choice = (site, checked) => h("label.check", {}, input(null, "checkbox", site.id, { checked }), site.name);
  const choices = h("div.choices", {}, sites.map((site) => choice(site, chosen.includes(site.id))));
  const boxes = choices.getElementsByTagName("input");
  const ticked = () => [...boxes].filter((box) => box.checked);
  const tickAll = (text, checked) => button(text, async () => {
    for (const box of boxes) box.checked = checked;
  });
  const submit = (values) => go(href("/load", { ...asParameters(values), sites: ticked().map((box) => box.value).join() }));
  const parameters = h("div");
  const typed = { ...asked };
  const draw = ({ main, more }) => fill(parameters,
    h("div.row", {}, main.map((one) => control(one, typed[one]))),
    h("details", { open: named(more).some((one) => typed[one]) }, h("summary", {}, "More settings"), h("div.row", {}, named(more).map((one) => control(one, typed[one])))));
  const onchange = ({ target }) => {
    const values = valuesOf(target.form);
    for (const shown of parameters.querySelectorAll("[name]")) typed[shown.name] = values[shown.name];
    draw(ANALYSES.get(target.value));
  };
  draw(ANALYSES.get(name));
  return form(submit,
    h("fieldset", {}, h("legend", {}, "Sites ", tickAll("All", true), " ", tickAll("None", false)),
      total > SITES_OFFERED && finder(total, (found) => {
        const kept = ticked();
        fill(choices, kept.map((box) => box.parentNode), found.filter((site) => !kept.some((box) => box.value === site.id)).map((site) => choice(site, false)));
      }),
      choices),
    h("div.row", {},
      field("Analysis", select("analysis", Object.fromEntries([...ANALYSES].map(([one, { title }]) => [one, title])), name, { onchange })),
      control("start", asked.start), control("end", asked.end)),
    parameters,
    h("div.row", {}, h("button.primary", { id: "analyse" }, "Analyse")));
}

/** A large fleet is searched, and not listed whole. */
function finder(total, offer) {
  const said = (count) => `${count > SITES_OFFERED ? `The first ${SITES_OFFERED} of ` : ""}${counted(count, "site")}`;
  const status = h("span.soft", { role: "status" }, said(total));
  const find = button("Find", async () => {
    const page = await offered(text.value);
    offer(page.sites);
    fill(status, said(page.total));
  });
  const onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    find.click();
  };
  const text = input(null, "search", "", { maxlength: 200, onkeydown });
  return h("div.row", {}, field("Find sites", text), find, status);
}

function answers({ route, draw }, chosen, asked, leader, names) {
  const said = (text) => sentence(withLabels(text));
  const answer = (path, query, siteId) => region(async () => {
    const [found, site] = await Promise.all([get(path, query).catch((error) => Promise.reject(labelled(error))), siteId && get(sitePath(siteId))]);
    return [
      h("p.soft", {}, found.start && [when(found.start), " up to ", when(found.end), ", "], `${counted(found.period_hours, "hour")}.`,
        found.timezone && ` Times are those of ${found.timezone}.`, found.synthetic && " From synthetic data."),
      [...Map.groupBy(Object.keys(found.lacks), (part) => found.lacks[part])]
        .map(([why, parts]) => h("p.notice", {}, `Not known: ${parts.map((part) => words(part.replace(/_(pct|kw_per_f)$/, ""))).join(", ")}. ${said(why)}`)),
      draw(found, site),
      found.notes.map((note) => h("p.soft", {}, said(note))),
    ];
  });
  const inFahrenheit = ([name, value]) => (name.endsWith("_c") ? [name.replace(/_c$/, "_f"), value && measureOf(leader, "°F").stored(Number(value))] : [name, value]);
  const stored = Object.fromEntries(Object.entries(asked).map(inFahrenheit));
  if (!route) return answer("/v1/load", { ...asked, sites: chosen.join() });
  return chosen.map((id) => {
    const title = names.get(id) ?? id;
    return h("div.answer", {}, h("h2", {}, title), answer(`${sitePath(id)}/${route}`, stored, id));
  });
}

// Load research: the question. findings.js draws the answers.

import { all, get, sitePath } from "./api.js";
import { card, empty, field, form, h, input, region, select } from "./dom.js";
import * as findings from "./findings.js";
import { go, href } from "./routing.js";
import { counted, when, words } from "./words.js";

const ANALYSES = new Map([
  ["group", ["A group's demand", null, findings.group]],
  ["site", ["A site's load", "load", findings.site]],
  ["weather", ["Demand against weather", "load/weather", findings.weather]],
  ["cogeneration", ["Cogeneration", "load/cogeneration", findings.cogeneration]],
  ["wind", ["Wind", "load/wind", findings.wind]],
  ["solar", ["Solar", "load/solar", findings.solar]],
  ["bills", ["Utility bills", "bills/comparison", findings.bills]],
]);

export async function loadView(query) {
  const sites = await all("/v1/sites", "sites", { include_hidden: true, limit: 500 });
  const analysis = ANALYSES.has(query.get("analysis")) ? query.get("analysis") : "group";
  const chosen = query.get("sites")?.split(",") ?? [];
  const period = { start: query.get("start"), end: query.get("end") };
  const boxes = sites.map((site) => input(null, "checkbox", site.id, { checked: chosen.includes(site.id) }));
  const submit = (values) => go(href("/load", { ...values, sites: boxes.filter((box) => box.checked).map((box) => box.value).join() }));
  const names = new Map(sites.map((site) => [site.id, site.name]));
  return [
    h("h1", {}, "Load research"),
    h("p.soft", {}, "Only hours that pass all checks count, and a missing hour is never taken as zero."),
    card("Question", form(submit,
      h("fieldset", {}, h("legend", {}, "Sites"), h("div.choices", {}, sites.map((site, at) => h("label.check", {}, boxes[at], site.name)))),
      h("div.row", {},
        field("Analysis", select("analysis", Object.fromEntries([...ANALYSES].map(([name, [title]]) => [name, title])), analysis)),
        field("From", input("start", "date", period.start)),
        field("Up to", input("end", "date", period.end)),
        field("On-peak hours", input("on_peak", "text", query.get("on_peak"), { placeholder: "mon-fri 12-18" })),
        h("button.primary", { id: "analyse" }, "Analyse")))),
    chosen.length ? answers(analysis, chosen, period, query.get("on_peak"), names) : empty("Choose one site or more."),
  ];
}

function answers(analysis, chosen, period, onPeak, names) {
  const [, route, draw] = ANALYSES.get(analysis);
  const asked = { ...period, on_peak: ["group", "site"].includes(analysis) ? onPeak : null };
  const answer = (path, query) => region(async () => {
    const found = await get(path, query);
    return [
      h("p.soft", {}, when(found.start), " to ", when(found.end), `, ${counted(found.period_hours, "hour")}.`, found.synthetic && " From synthetic data."),
      Object.entries(found.lacks).map(([part, why]) => h("p.notice", {}, `${words(part)}: ${why}`)),
      draw(found),
      found.notes.map((note) => h("p.soft", {}, note)),
    ];
  });
  if (!route) return answer("/v1/load", { ...asked, sites: chosen.join() });
  return chosen.map((id) => [h("h2", {}, names.get(id) ?? id), answer(`${sitePath(id)}/${route}`, asked)]);
}

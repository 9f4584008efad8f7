// The payment run: one period at all the sites that a search finds, and its CSV for a finance office.

import { linesTable, paymentsTable, statementLink, warningList, whyNoDue } from "./account.js";
import { all, get, may, noteProgrammes, openLink, until } from "./api.js";
import { closeAsPreviewed, closingFields, closingRequest, previewOf, tick } from "./closing.js";
import { badge, button, card, field, fill, h, input, select, stats, table } from "./dom.js";
import { forget, kept } from "./kept.js";
import { previewedForm } from "./preview.js";
import { go, href, siteHref } from "./routing.js";
import { daysText, spanOf } from "./spans.js";
import { counted, money, monthName } from "./words.js";

const AT_ONCE = 4;
const refusals = new Map();
const newRun = () => Array.from(crypto.getRandomValues(new Uint8Array(4)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/** One owner's debt is not set off against another's payment, and each currency has its own sum. */
function sums(statements, remark) {
  const [due, owed] = [1, -1].map((sign) => statements.filter((one) => one.due_usd * sign > 0));
  const inOne = ([currency, own]) => money(Math.abs(own.reduce((sum, one) => sum + Math.round(one.due_usd * 100), 0)) / 100, currency);
  const total = (some) => [...Map.groupBy(some, (one) => one.currency)].map(inOne).join(" and ") || money(0, statements[0]?.currency ?? "USD");
  return stats([["Amount due", total(due), remark ?? `To ${counted(due.length, "site")}`], owed.length > 0 && ["Owed back", total(owed), `By ${counted(owed.length, "site")}`]].filter(Boolean));
}

async function each(items, work) {
  const done = [];
  for (let first = 0; first < items.length; first += AT_ONCE) done.push(...(await Promise.all(items.slice(first, first + AT_ONCE).map(work))));
  return done;
}

export async function paymentsView(query) {
  const asked = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  return [h("h1", {}, "Payment run"), asked.run ? await outcome(asked) : await Promise.all([runForm(asked), reportsCard()])];
}

async function reportsCard() {
  const { programmes } = await get("/v1/programme-reports");
  const chooser = ({ programme, months }) => {
    const month = select("month", Object.fromEntries(months.map((label) => [label, monthName(label)])));
    return h("div.row", {}, field(programme, month), button("Open the PDF", () => openLink(`/v1/programme-reports/${month.value}`, { programme })));
  };
  return programmes.length > 0 && card("Monthly reports", programmes.map(chooser));
}

async function runForm({ programme, q, ...more }) {
  const { facets } = await get("/v1/sites", { include_hidden: true, limit: 1 });
  const programmes = { "": "Any", ...Object.fromEntries([...Object.keys(facets.programme ?? {}), ...(programme ?? [])].map((name) => [name, name])) };
  const isSeveral = programme?.length > 1;
  const fixed = { ...more, ...(isSeveral && { programme }) };
  const runs = new WeakMap();
  const preview = async (request) => {
    const fitting = await all("/v1/sites", "sites", { ...request.filters, include_hidden: true });
    noteProgrammes(fitting);
    const sites = fitting.filter((site) => site.stage === "production" && may("manager", site.id));
    if (!sites.length) throw new Error("No site in production that you manage fits.");
    const rows = await each(sites, (site) => previewOf(site.id, request.closing).then((found) => previewRow(site, found, request), (error) => ({ site, error })));
    runs.set(request, { rows, run: newRun() });
    return previewSection(rows);
  };
  const apply = async (request) => {
    const { rows, run } = runs.get(request);
    const chosen = rows.filter((row) => row.box?.checked);
    if (!chosen.length) throw new Error("No site is chosen.");
    const close = ({ site, found }) => closeAsPreviewed(site.id, { ...request.closing, run }, found).then(() => null, (error) => `${site.name}: ${error.message}`);
    refusals.set(run, (await each(chosen, close)).filter(Boolean));
    forget("payments");
    go(href("/payments", { ...request.filters, start: request.closing.start, end: request.closing.end, run }));
  };
  return card("Close a period",
    h("p.soft", {}, "It closes the sites in production that fit. For any other filter, search under Sites and choose “Pay these sites”."),
    Object.keys(fixed).length > 0 && h("p", {}, `The search also asks for ${Object.entries(fixed).map(([name, values]) => `${name} ${values.join(" or ")}`).join(", ")}.`),
    kept("payments", previewedForm({
      request: (values) => ({ filters: { programme: values.programme, q: values.q, ...fixed }, closing: { ...closingRequest(values), again: Boolean(values.again) } }),
      preview,
      apply,
      applyLabel: (request) => `Close ${daysText(spanOf(request.closing))} at the chosen sites`,
    },
    h("div.row", {}, !isSeveral && field("Programme", select("programme", programmes, programme?.[0])), h("label.grow", {}, "Search", input("q", "search", q, { maxlength: 200 }))),
    closingFields(tick("again", "Close it again where it is closed, and pay the difference")))));
}

function previewRow(site, found, request) {
  const earlier = !request.closing.again && found.closed_already;
  const box = !earlier && h("input", { type: "checkbox", checked: true, "aria-label": `Close ${site.name}` });
  return { site, found, earlier, box: box || null };
}

function previewSection(rows) {
  const sum = h("div");
  const addUp = () => {
    const chosen = rows.filter((row) => row.box?.checked);
    fill(sum, sums(chosen.map((row) => row.found), `At ${chosen.length} of ${counted(rows.length, "site")}. Nothing is stored yet`));
  };
  const remarks = ({ site, found, earlier, error }) => {
    if (error) return h("span", {}, badge("Cannot be closed", "bad"), " ", error.message);
    if (earlier) return [statementLink(site.id, earlier.statement_id, "Closed already"), earlier.due_usd != null && `, with ${money(earlier.due_usd, found.currency)} due then`];
    return [whyNoDue(found), warningList(found), found.lines.length > 1 && linesTable(site.id, found.lines, found.currency),
      h("details", {}, h("summary", {}, "Formulas and their inputs"), paymentsTable(found))];
  };
  addUp();
  return h("section", { "aria-label": "Preview", onchange: addUp }, sum, table({
    Close: (row) => row.box,
    Site: ({ site }) => [h("a", { href: siteHref(site.id, "statements") }, site.name), h("small", {}, site.about.programme)],
    "#Due": ({ found, earlier }) => h("b", {}, money(earlier ? 0 : found?.due_usd, found?.currency)),
    "Before you pay": remarks,
  }, rows));
}

async function outcome(asked) {
  const rows = await until(() => all("/v1/statements", "statements", asked), (found) => found.every((row) => row.status !== "pending"));
  const download = async () => {
    const url = URL.createObjectURL(new Blob([await get("/v1/statements", { ...asked, format: "csv", whole: true })], { type: "text/csv" }));
    h("a", { href: url, download: `payments-${asked.start[0].slice(0, 10)}-${asked.run}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  };
  return card(`Run ${asked.run}: ${daysText(spanOf({ start: asked.start[0], end: asked.end[0] }))}`,
    refusals.get(asked.run[0])?.map((text) => h("p.notice.bad", {}, text)),
    rows.some((row) => row.status === "pending") && h("p.notice", {}, "Some sites have not settled yet. Load this page again later."),
    sums(rows),
    h("div.row", {}, button("Download the CSV", download), h("a.button", { href: href("/payments") }, "Another run")),
    table({
      Site: (row) => [statementLink(row.site, row.statement_id, row.name), h("small", {}, row.programme)],
      "#Due": (row) => h("b", {}, money(row.due_usd, row.currency)),
      "#Due earlier": (row) => money(row.earlier_due_usd, row.currency),
      Note: (row) => [row.status === "refused" && [badge("Refused", "bad"), " "], row.note],
    }, rows, "No site was closed."));
}

// What is owed: a site's account, and the parts of an amount due.

import { get, may, post, sitePath } from "./api.js";
import { askWhy } from "./dialog.js";
import { button, card, field, h, input, select, stats, table } from "./dom.js";
import { changed, siteHref } from "./routing.js";
import { daysText, spanOf } from "./spans.js";
import { exact, money, sentence, words } from "./words.js";

export const statementLink = (siteId, id, text) => h("a", { href: siteHref(siteId, "statements", { id }) }, text);

export async function accountCard(site) {
  const path = `${sitePath(site.id)}/account`;
  const account = await get(path);
  if (!account.periods.length && !account.paid_usd) return null;
  const correct = async () => {
    const text = `By the statements, ${money(account.paid_usd, site.currency)} has been paid in all. If it was another amount, the next closing makes up the difference.`;
    const fields = field(`Really paid so far, in ${site.currency === "USD" ? "dollars" : site.currency}`, input("paid_usd", "number", account.paid_usd, { step: 0.01, required: true }));
    const send = (values) => post(`${path}/balance`, { ...values, paid_usd: Number(values.paid_usd) });
    if (await askWhy({ title: "Correct the balance?", text, fields, action: "Correct the balance" }, send)) await changed(site, "The balance is corrected.");
  };
  return card("Account",
    stats([
      ["For the next closing", money(account.outstanding_usd, site.currency), account.recalculating ? "A change is still being worked in" : "Beside its own period"],
      ["Worth now", money(account.worth_usd, site.currency), "Each period by the terms that it was closed with"],
      ["Due so far", money(account.paid_usd, site.currency), "On all statements"],
    ]),
    account.lines.length > 0 && linesTable(site.id, account.lines, site.currency),
    table({
      Period: (one) => statementLink(site.id, one.statement_id, daysText(spanOf(one))),
      "#Worth now": (one) => money(one.worth_usd, site.currency), "#Due so far": (one) => money(one.paid_usd, site.currency),
    }, account.periods, "No period is in the account."),
    may("manager", site.id) && h("div.row", {}, button("Correct the balance", correct)));
}

export async function voidStatement(site, one) {
  const text = `It is kept, and leaves the account. What it superseded or absorbed returns.${one.due_usd == null ? "" : ` It had ${money(one.due_usd, site.currency)} due.`}`;
  const choices = { "": "Choose…", false: "No: its amount due no longer counts", true: "Yes: the next closing takes it back" };
  const fields = field("Was it paid?", select("paid", choices, "", { required: true }));
  const send = (values) => post(`${sitePath(site.id)}/statements/${one.statement_id}/void`, { ...values, paid: values.paid === "true" });
  if (await askWhy({ title: "Void this statement?", text, fields, action: "Void the statement" }, send)) await changed(site, "The statement is void.");
}

export function linesTable(siteId, lines, currency) {
  const worth = (line) => Object.values(line.payments_usd).reduce((sum, amount) => sum + amount, 0);
  return table({
    Line: (line) => [
      line.statement_id ? statementLink(siteId, line.statement_id, line.text) : line.text,
      line.kind === "adjustment" && h("small", {}, `It is now worth ${money(worth(line), currency)}, and ${money(line.paid_usd, currency)} was due for it.`),
      line.why && h("small", {}, line.why),
    ],
    "#Amount": (line) => money(line.amount_usd, currency),
  }, lines);
}

export function paymentsTable(one) {
  const given = ([name, { value, unit, hours, of_hours: most }]) => h("div", {},
    h("code", {}, name), ` = ${value == null ? "not stated" : `${exact(value)} ${unit === "USD" ? one.currency : unit}`}`,
    unit && h("small", {}, `from ${exact(hours)} of ${exact(most)} hours`));
  return table({
    Payment: ([name]) => words(name),
    Formula: ([, payment]) => [h("code.name", {}, payment.formula), payment.why && h("small", {}, payment.why)],
    Inputs: ([, payment]) => Object.entries(payment.inputs).map(given),
    "#Amount": ([, payment]) => h("b", {}, money(payment.amount_usd, one.currency)),
  }, Object.entries(one.payments), "The site file has no payments.");
}

export const whyNoDue = (one) => one.why_no_due && sentence(`nothing is due, since ${one.why_no_due}`);
export const warningList = (one) => one.warnings.length > 0 && h("ul.warnings", {}, one.warnings.map((warning) => h("li", {}, warning)));

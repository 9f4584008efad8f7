// Closing a period: the fields, the preview and the request, which a site's page and the payment run share.

import { post, sitePath, until } from "./api.js";
import { authorField } from "./dialog.js";
import { field, h, input } from "./dom.js";
import { asQuery, daysSpan } from "./spans.js";

export const tick = (name, text) => h("label.check", {}, input(name, "checkbox", "true"), text);

export const closingFields = (...more) => [
  h("div.row", {},
    field("First day", input("first", "date", "", { required: true })),
    field("Last day, included", input("last", "date", "", { required: true })),
    h("label.grow", {}, "Reason", input("reason", "text", "", { required: true, maxlength: 2000, placeholder: "Such as the contract year" })),
    authorField(true)),
  h("div.row", {}, tick("true_up", "True-up: take the place of the closed periods inside it, and pay the rest"), more),
];

export const closingRequest = ({ first, last, reason, author, true_up: isTrueUp }) => ({ ...asQuery(daysSpan(first, last)), reason, author, true_up: Boolean(isTrueUp) });

/** Waits for a site that is being recalculated. */
export async function previewOf(siteId, { start, end, true_up: isTrueUp }) {
  const ask = () => post(`${sitePath(siteId)}/dry-runs/statement`, { start, end, true_up: isTrueUp }).catch((error) => error);
  const answer = await until(ask, (one) => one.code !== "recalculating");
  if (answer instanceof Error) throw answer;
  return answer;
}

/** It is refused if the amount has moved since `preview`. */
export const closeAsPreviewed = (siteId, request, preview) => post(`${sitePath(siteId)}/statements`, { ...request, expected_due_usd: preview.due_usd ?? 0 });

// Warns before a change reaches into a period that is closed, and perhaps paid.

import { all, sitePath } from "./api.js";
import { h } from "./dom.js";
import { daysText, overlap, spanOf } from "./spans.js";

/** The statements that hold some of `spans`, without those that are superseded. */
export async function statementsOver(site, spans) {
  const every = await all(`${sitePath(site.id)}/statements`, "statements");
  return every.filter((one) => !one.superseded_by && spans.some((span) => overlap(span, spanOf(one))));
}

export async function closedWarning(site, spans) {
  const periods = (await statementsOver(site, spans)).map((one) => daysText(spanOf(one)));
  return periods.length > 0 && h("p.notice.bad", {},
    `This reaches into what is closed: ${periods.join(", ")}. A statement stands, and any amount that moves shows beside it as an adjustment.`);
}

// Warns before a change reaches into a period that is closed, and perhaps paid.

import { get, sitePath } from "./api.js";
import { h } from "./dom.js";
import { daysText, overlap, spanOf } from "./spans.js";

export async function closedWarning(site, spans) {
  const { periods } = await get(`${sitePath(site.id)}/account`);
  const reached = periods.map(spanOf).filter((period) => spans.some((span) => overlap(span, period)));
  return reached.length > 0 && h("p.notice.bad", {},
    `This reaches into what is closed: ${reached.map(daysText).join(", ")}. A statement stands, and the next closing pays any amount that moves.`);
}

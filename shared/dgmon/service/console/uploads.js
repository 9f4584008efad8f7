// The files that a site has received, and sending more.

import { get, may, sitePath } from "./api.js";
import { card, failure, h, table } from "./dom.js";
import { paged } from "./paging.js";
import { receiptCard, status } from "./receipt.js";
import { changed, siteHref } from "./routing.js";
import { dropZone, forgetOutcomes, outcomes, send } from "./sending.js";
import { number, when } from "./words.js";

export async function uploadsTab(site, query) {
  const [path, before] = [`${sitePath(site.id)}/uploads`, query.getAll("before")];
  const onChange = (news) => {
    forgetOutcomes(site.id);
    return changed(site, news);
  };
  const cardOf = (id) => get(`${path}/${encodeURIComponent(id)}`).then((receipt) => receiptCard(site, receipt, onChange), failure);
  const listed = paged(path, query, (starts) => siteHref(site.id, "uploads", { before: starts }));
  const [{ page, notice, links }, ...receipts] = await Promise.all([listed, ...query.getAll("receipt").map(cardOf)]);
  return [
    notice,
    receipts,
    may("upload", site.id) && card("Send files", dropZone("Drop logger files here", (files) => send(site.id, files)), outcomes(site.id)),
    card("Files received",
      table({
        File: (one) => h("a", { href: siteHref(site.id, "uploads", { before, receipt: one.upload_id }) }, one.filename),
        Received: (one) => when(one.received_at), Status: status,
        "#Rows": (one) => number(one.rows_read), "#Remarks": (one) => one.problems.length,
      }, page.uploads, "No file has arrived yet."),
      links),
  ];
}

// Sending files, and reading their receipts.

import { call, get, may, nextQuery, openLink, post, sitePath, until } from "./api.js";
import { badge, button, card, facts, failure, fill, h, input, table } from "./dom.js";
import { changed, go, siteHref } from "./routing.js";
import { channelName, counted, number, when, words } from "./words.js";

const TONES = { processed: "good", rejected: "bad", empty: "warn" };
const status = (receipt) => badge(words(receipt.status), TONES[receipt.status]);

export async function uploadsTab(site, query) {
  const path = `${sitePath(site.id)}/uploads`;
  const shown = query.getAll("receipt");
  const [page, ...receipts] = await Promise.all([
    get(path, { before: query.get("before") }), ...shown.map((id) => get(`${path}/${encodeURIComponent(id)}`)),
  ]);
  return [
    card("Send files", dropZone(site, path)),
    receipts.map((receipt) => receiptCard(site, path, receipt)),
    card("Files received",
      table({
        File: (one) => h("a", { href: siteHref(site.id, "uploads", { before: query.get("before"), receipt: one.upload_id }) }, one.filename),
        Received: (one) => when(one.received_at), Status: status,
        "#Rows": (one) => number(one.rows_read), "#Remarks": (one) => one.problems.length,
      }, page.uploads, "No file has arrived yet."),
      page.next && h("div.row", {}, h("a.button", { href: siteHref(site.id, "uploads", { before: nextQuery(page).before }) }, "Older files"))),
  ];
}

function dropZone(site, path) {
  const progress = h("div", { role: "status" });
  const send = async (files) => {
    const ids = [];
    try {
      for (const file of files) {
        fill(progress, h("p.loading", {}, `Sending ${file.name}…`));
        ids.push(await upload(path, file));
      }
      fill(progress, h("p.loading", {}, `Reading ${counted(ids.length, "file")}…`));
      for (const id of ids) await until(() => get(`${path}/${id}`), (receipt) => receipt.status !== "pending");
      if (progress.isConnected) go(siteHref(site.id, "uploads", { receipt: ids.slice(-10) }));
    } catch (error) {
      fill(progress, failure(error), ids.length > 0 && h("p", {}, `${counted(ids.length, "file")} arrived before this.`));
    }
  };
  const zone = h("label.drop", {
    ondragover: (event) => (event.preventDefault(), zone.classList.add("over")),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: (event) => (event.preventDefault(), zone.classList.remove("over"), send([...event.dataTransfer.files])),
  }, "Drop logger files here: CSV, xlsx, zip or gzip", input("files", "file", null, { multiple: true, onchange: (event) => send([...event.target.files]) }));
  return [zone, progress];
}

async function upload(path, file) {
  const { upload_id: id, url, fields } = await post(path, { filename: file.name });
  const body = new FormData();
  for (const [name, value] of [...Object.entries(fields), ["file", file]]) body.append(name, value);
  const answer = await fetch(url, { method: "POST", body }).catch(() => null);
  if (!answer?.ok) throw new Error(`${file.name} did not arrive. It may be over the limit, or the connection broke.`);
  return id;
}

function receiptCard(site, path, receipt) {
  const own = `${path}/${receipt.upload_id}`;
  const remove = (target, news) => () => call("DELETE", target).then(() => changed(site, news));
  const reading = (one) => h("div", {}, [
    `source ${one.source}`, one.encoding, one.separator && `${one.separator}-separated`, one.header_line && `header on line ${one.header_line}`,
    one.stamps && `stamps ${one.stamps}`, one.clock && `clock ${one.clock}`,
  ].filter(Boolean).join(", "));
  const problem = (one) => h(receipt.status === "rejected" ? "p.notice.bad" : "p.notice", {},
    one.file && `${one.file}: `, one.message, one.lines.length > 0 && ` (line ${one.lines.join(", ")})`);
  const hours = (level) => ([, counts]) => counts[level] ?? 0;
  const levels = Object.entries(receipt.hours_by_level);
  return card(`Receipt for ${receipt.filename}`,
    facts({
      Status: status(receipt),
      Records: receipt.first_record && [when(receipt.first_record), " to ", when(receipt.last_record)],
      Rows: `${number(receipt.rows_read)} read, ${number(receipt.rows_set_aside)} set aside`,
      "Read as": receipt.understood.length > 0 && receipt.understood.slice(0, 5).map(reading),
    }),
    receipt.problems.map(problem),
    levels.length > 0 && table({
      "Hours of": ([name]) => channelName(name), "#3 good": hours(3), "#2 doubtful": hours(2), "#1 bad": hours(1), "#0 no data": hours(0),
    }, levels),
    may("edit", site.id) && h("div.row", {},
      button("Download the file", () => openLink(`${own}/file`)),
      receipt.withdrawal_id
        ? button("Undo the withdrawal", remove(`${sitePath(site.id)}/withdrawals/${receipt.withdrawal_id}`, "The withdrawal is undone."))
        : button("Withdraw from the results", remove(own, "The file is withdrawn."))));
}

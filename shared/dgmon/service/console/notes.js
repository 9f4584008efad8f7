// A site's data sheet. The API gives its text, so that the page says what the PDF does.

import { get, sitePath } from "./api.js";
import { button, card, facts, h, table } from "./dom.js";

export async function notesTab(site) {
  const path = `${sitePath(site.id)}/notes`;
  const { sections } = await get(path);
  const save = async () => {
    const url = URL.createObjectURL(await pdfOf(path));
    h("a", { href: url, download: `${site.id}-notes.pdf` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  };
  return [h("div.row", {}, button("Download as PDF", save)), sections.map(sheetSection)];
}

/** Not a link, which could not carry the token that a hidden site needs. */
async function pdfOf(path) {
  const token = sessionStorage.getItem("token");
  const answer = await fetch(`${path}?format=pdf`, { cache: "no-cache", headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!answer.ok) throw new Error(`The PDF could not be made: the service answered with status ${answer.status}. Try again in a moment.`);
  return answer.blob();
}

function sheetSection({ title, paragraphs, columns, rows }) {
  const cells = Object.entries(columns).map(([key, heading]) => [heading, (row) => sheetCell(row[key])]);
  const content = cells.length ? table(Object.fromEntries(cells), rows) : rows.length > 0 && facts(Object.fromEntries(rows.map((row) => [row.term, sheetCell(row.text)])));
  if (cells.length) content.classList.remove("long"); // a sheet is read through, so no rows hide in a box
  return card(title, paragraphs.map((text) => h("p", {}, text)), content);
}

function sheetCell(text) {
  const [first, ...remarks] = text.split("\n");
  return [first, remarks.map((remark) => h("div", {}, h("small", {}, remark)))];
}

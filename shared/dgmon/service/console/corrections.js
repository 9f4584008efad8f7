// Previewing, applying and undoing corrections.

import { all, call, post, sitePath } from "./api.js";
import { badge, button, card, field, fill, form, h, input, select, table } from "./dom.js";
import { dryRun } from "./dryrun.js";
import { changed } from "./routing.js";
import { channelName, wallText, when, words } from "./words.js";

const ACTIONS = {
  accept: "Accept: good in spite of the checks", reject: "Reject: bad in spite of the checks", delete: "Delete the values",
  value: "Set each interval to a value", recalibrate: "Recalibrate: scale or offset, and keep the checks",
  scale: "Scale or offset, and pass every value",
};

export function correctionForm(site, channel, [from, to]) {
  const { calculated, unit, interval_minutes: minutes } = site.channels[channel];
  if (calculated) return card("Correct this span", h("p", {}, "This channel is calculated from others. Correct those, and it follows."));
  const path = sitePath(site.id);
  const numbers = h("div.row");
  const preview = h("div");
  const numberField = (label, name, value) => field(label, input(name, "number", value, { step: "any", required: true }));
  const showNumbers = ({ target: { value: action } }) => fill(numbers,
    action === "value" && numberField(`${unit} in each ${minutes}-minute interval`, "value"),
    ["scale", "recalibrate"].includes(action) && [numberField("Multiply by", "scale", 1), numberField(`Then add, in ${unit} an interval`, "offset", 0)]);
  const submit = async ({ action, reason, author, ...given }, step) => {
    const draft = {
      action: ["value", "scale"].includes(action) ? "change" : action, channel, start: wallText(from), end: wallText(to), reason, author,
      ...Object.fromEntries(Object.entries(given).map(([name, text]) => [name, Number(text)])),
    };
    if (step === "preview") {
      fill(preview, await dryRun(`${path}/dry-runs/correction`, draft), h("div.row", {}, h("button.primary", { value: "apply" }, "Apply correction")));
    } else {
      await post(`${path}/corrections`, draft);
      await changed(site, "The correction is applied.");
    }
  };
  const element = form(submit,
    h("div.row", {},
      field("Action", select("action", ACTIONS, "accept", { onchange: showNumbers })),
      h("label.grow", {}, "Reason", input("reason", "text", "", { required: true, maxlength: 2000 })),
      field("Your name", input("author", "text", "", { maxlength: 500 }))),
    numbers, h("div.row", {}, h("button", { value: "preview" }, "Preview")), preview);
  // What is applied must be what was previewed.
  element.addEventListener("input", () => fill(preview));
  return card("Correct this span", element);
}

export function describe({ action, value, scale, offset }) {
  const line = `× ${scale ?? 1}${offset ? ` + ${offset}` : ""}`;
  if (action === "recalibrate") return `Recalibrate ${line}`;
  if (action !== "change") return words(action);
  return value != null ? `Set to ${value}` : line;
}

export async function correctionList(site) {
  const path = `${sitePath(site.id)}/corrections`;
  const undo = async (one) => {
    await call("DELETE", `${path}/${one.correction_id}`);
    await changed(site, "The correction is undone.");
  };
  return table({
    Channel: (one) => [channelName(one.channel), h("small", {}, describe(one))],
    Span: (one) => [when(one.start), h("small", {}, "to ", when(one.end))],
    Reason: (one) => one.reason,
    By: (one) => [one.author ?? one.by, h("small", {}, when(one.at))],
    "#State": (one) => (one.undone_at || one.withdrawal_id ? badge(one.undone_at ? "Undone" : "Discarded") : button("Undo", () => undo(one))),
  }, await all(path, "corrections"), "Nothing has been corrected. Select a span to begin.");
}

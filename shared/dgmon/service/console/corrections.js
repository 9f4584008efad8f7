// Previewing, applying and undoing corrections.

import { all, call, may, post, sitePath } from "./api.js";
import { closedWarning } from "./closed.js";
import { askWhy, authorField } from "./dialog.js";
import { badge, button, card, field, fill, h, input, select, table } from "./dom.js";
import { correctionDryRun } from "./dryrun.js";
import { forget, kept } from "./kept.js";
import { outdate, previewedForm } from "./preview.js";
import { changed, refresh, siteHref } from "./routing.js";
import { asQuery, chartAround, lengthText, spanOf, spanText } from "./spans.js";
import { channelMeasure } from "./units.js";
import { channelName, when, words } from "./words.js";

const ACTIONS = {
  accept: "Accept: good in spite of the checks", reject: "Reject: bad in spite of the checks", delete: "Delete the values",
  value: "Set each interval to a value", recalibrate: "Recalibrate: the meter read high or low",
};

/** `selected()` gives the span, or null. Call `show` whenever that may have changed. */
export function correctionForm(site, channel, selected) {
  const { calculated, interval_minutes: minutes } = site.channels[channel];
  const measure = channelMeasure(site, channel);
  const { unit } = measure;
  const title = `Correct ${channelName(channel).toLowerCase()}`;
  if (calculated) return { element: card(title, h("p", {}, "This channel is calculated from others. Correct those, and it follows.")), show() {} };
  const [path, key] = [sitePath(site.id), `${site.id}/correction`];
  const numberField = (label, name, value) => field(label, input(name, "number", value, { step: "any", required: true }));
  const numbers = {
    value: h("fieldset.row", {}, numberField(`${unit} in each ${minutes}-minute interval`, "value")),
    recalibrate: h("fieldset.row", {},
      numberField("Multiply by", "scale", 1), numberField(`Then add, in ${unit} an interval`, "offset", 0),
      h("p.soft", {}, "The checks then judge the new values.")),
  };
  const showNumbers = (action) => {
    for (const [name, fields] of Object.entries(numbers)) fields.hidden = fields.disabled = name !== action;
  };
  showNumbers(null);
  const request = ({ action, reason, author, ...given }) => {
    const span = selected();
    if (!span) throw new Error("Select a span first.");
    // The service would move the times onto the intervals, and so correct another span than the one that is named.
    if (span.some((at) => at % (minutes * 60))) throw new Error(`This channel has ${minutes}-minute intervals. The span must start and end with one.`);
    if (Number(given.scale) <= 0) throw new Error("The multiplier must be above zero. For a meter that reads 4 % low, it is about 1.04.");
    const { value, scale, offset } = Object.fromEntries(Object.entries(given).map(([name, text]) => [name, Number(text)]));
    return {
      action: action === "value" ? "change" : action, channel, ...asQuery(span), reason, author,
      ...(value != null && { value: measure.stored(value) }),
      // The stored value is what gets multiplied, so where its zero is another the offset makes up for that.
      ...(scale != null && { scale, offset: measure.stored(offset + scale * measure.offset) }),
    };
  };
  const previewed = new WeakMap();
  const preview = async (draft) => {
    const { element: shown, basedOn } = await correctionDryRun(site, draft);
    previewed.set(draft, basedOn);
    shown.prepend(h("h3", {}, summary(site, draft)));
    return shown;
  };
  const apply = async (draft) => {
    await post(`${path}/corrections`, draft, { based_on: previewed.get(draft) });
    forget(key);
    await shownAfter(site, "The correction is applied.", element);
  };
  const spanLine = h("p.soft");
  const element = kept(key, previewedForm({ request, preview, apply, applyLabel: "Apply correction" },
    h("div.row", {},
      field("Action", select("action", ACTIONS, "accept", { onchange: ({ target }) => showNumbers(target.value) })),
      h("label.grow", {}, "Reason", input("reason", "text", "", { required: true, maxlength: 2000 })),
      authorField()),
    Object.values(numbers)));
  const show = () => {
    const text = selected() ? `From ${spanText(selected())}.` : "";
    if (text !== spanLine.textContent) outdate(element);
    fill(spanLine, text);
  };
  return { element: card(title, spanLine, element), show };
}

export function describe(site, { action, channel, scale, ...stored }) {
  const measure = channelMeasure(site, channel);
  const [value, offset] = [measure.value(stored.value), measure.difference((stored.offset ?? 0) - (1 - (scale ?? 1)) * measure.stored(0))];
  const line = `× ${scale ?? 1}${offset ? ` ${offset < 0 ? "−" : "+"} ${Math.abs(offset)}` : ""}`;
  if (action === "recalibrate") return `Recalibrate ${line}`;
  if (action !== "change") return words(action);
  return value != null ? `Set each interval to ${value}` : line;
}

const summary = (site, one) => `${channelName(one.channel)}: ${describe(site, one)}, from ${spanText(spanOf(one))}`;

export async function correctionList(site) {
  const path = `${sitePath(site.id)}/corrections`;
  const every = await all(path, "corrections");
  const named = (ids) => every.filter((one) => ids.includes(one.correction_id));
  const undo = async (one) => {
    const text = [
      h("p", {}, `${summary(site, one)}.`),
      named(one.overrides).map((earlier) => h("p.notice", {}, `It overrides “${earlier.reason}” (${describe(site, earlier)}), which can then count again.`)),
      await closedWarning(site, [spanOf(one)]),
    ];
    const isDone = await askWhy({ title: "Undo this correction?", text, action: "Undo" }, (why) => call("DELETE", `${path}/${one.correction_id}`, why));
    if (isDone) await shownAfter(site, "The correction is undone.", list);
  };
  const state = (one) => {
    if (one.undone_at) return [badge("Undone"), h("small", {}, `by ${one.undone_author ?? one.undone_by}, `, when(one.undone_at)), h("small", {}, one.undone_reason)];
    if (one.withdrawal_id) return badge("Discarded");
    const later = named(one.overridden_by);
    if (!later.length) return badge("In force", "good");
    return [
      badge(isCovered(spanOf(one), later.map(spanOf)) ? "Overridden" : "Partly overridden", "warn"),
      later.map((other) => h("small", {}, `by “${other.reason}”`)),
    ];
  };
  const chart = (one) => siteHref(site.id, "data", { channel: one.channel, ...chartAround(spanOf(one)) });
  const mayEdit = may("edit", site.id);
  const list = table({
    Channel: (one) => [channelName(one.channel), h("small", {}, describe(site, one))],
    From: (one) => [h("a", { href: chart(one) }, when(one.start)), h("small", {}, `for ${lengthText(spanOf(one))}`)],
    Reason: (one) => [one.reason, one.warnings.map((warning) => h("small", {}, warning))],
    By: (one) => [one.author ?? one.by, h("small", {}, when(one.at))],
    State: state,
    ...(mayEdit && { "#Action": (one) => !one.undone_at && !one.withdrawal_id && button("Undo", () => undo(one)) }),
  }, every, `Nothing has been corrected.${mayEdit ? " Select a span to begin." : ""}`);
  return list;
}

/** The chart may have been moved meanwhile, which changes the address but not the page. */
async function shownAfter(site, news, element) {
  await changed(site, news);
  if (element.isConnected) refresh();
}

function isCovered([from, to], spans) {
  return spans.toSorted((a, b) => a[0] - b[0]).reduce((reached, [start, end]) => (start <= reached ? Math.max(reached, end) : reached), from) >= to;
}

// What a change would do, before it counts.

import { nextQuery, post } from "./api.js";
import { h, table } from "./dom.js";
import { channelName, counted, level, monthName, number, share } from "./words.js";

export async function dryRun(path, body) {
  const pages = [await post(path, body)];
  while (pages.at(-1).next) pages.push(await post(path, body, nextQuery(pages.at(-1))));
  const hours = pages.reduce((sum, page) => sum + page.hours_changed, 0);
  const levels = new Map();
  for (const one of pages.flatMap((page) => page.levels)) {
    const key = [one.channel, one.before, one.after].join();
    levels.set(key, { ...one, hours: one.hours + (levels.get(key)?.hours ?? 0) });
  }
  const files = [...new Map(pages.flatMap((page) => page.uploads).map((one) => [one.upload_id, one])).values()];
  const raised = [...levels.values()].filter((one) => one.channel === body.channel && one.before < 3 && one.after === 3);
  const warnings = [
    pages[0].overrides.length > 0 && `This replaces ${counted(pages[0].overrides.length, "earlier correction")} where they overlap.`,
    body.action === "change" && body.scale != null && raised.length > 0 && `Scaling also passes ${counted(raised.reduce((sum, one) => sum + one.hours, 0), "hour")} that fail the checks now.`,
    ...pages[0].warnings,
  ];
  const figure = (side) => (one) => [number(one[side], one.unit), h("small", {}, `${share(one[`coverage_${side}`])} covered`)];
  return h("section", { "aria-label": "Preview" },
    h("p.notice", { role: "status" }, hours ? `${counted(hours, "hour")} would change.` : "No hour would change.", " Nothing is stored yet."),
    warnings.map((text) => text && h("p.notice.bad", {}, text)),
    hours > 0 && h("div.columns", {},
      h("div", {}, h("h3", {}, "Monthly figures"), table({
        Month: (one) => monthName(one.period), Channel: (one) => channelName(one.channel), "#Now": figure("before"), "#Then": figure("after"),
      }, pages.flatMap((page) => page.months), "No monthly figure would change.")),
      h("div", {}, h("h3", {}, "Hours"), table({
        Channel: (one) => channelName(one.channel), Now: (one) => level(one.before), Then: (one) => level(one.after), "#Hours": (one) => number(one.hours),
      }, [...levels.values()]))),
    files.length > 0 && [h("h3", {}, "Files"), table({
      File: (one) => one.filename, Now: (one) => one.before, Then: (one) => [one.after, h("small", {}, one.cause)],
    }, files)]);
}

// A channel's chart from years down to hours, why a span is flagged, and the way to correct it.

import { all, get, may, sitePath } from "./api.js";
import { correctionForm, correctionList } from "./corrections.js";
import { button, card, empty, field, fill, form, h, input, region, select, table } from "./dom.js";
import { go, siteHref } from "./routing.js";
import { timeline } from "./timeline.js";
import { channelName, DAY_S, HOUR_S, level, wallS, wallText, when } from "./words.js";

const LENGTHS = { Day: 1, Week: 7, Month: 31, Year: 366 };
const FLAGS_SHOWN = 100;

export async function dataTab(site, query) {
  if (!site.first_hour) return empty("This site has no data yet.");
  const held = [wallS(site.first_hour), wallS(site.last_hour) + HOUR_S];
  const time = (name) => (query.get(name) && wallS(query.get(name))) || null;
  const channel = Object.hasOwn(site.channels, query.get("channel")) ? query.get("channel") : Object.keys(site.channels)[0];
  const end = time("end") ?? held[1];
  const span = [Math.min(time("start") ?? Math.max(held[0], end - 14 * DAY_S), end - HOUR_S), end];
  let selection = time("from") && time("from") < (time("to") ?? held[1]) ? [time("from"), time("to") ?? held[1]] : null;
  const address = (shown = span, name = channel) => siteHref(site.id, "data", {
    channel: name, start: wallText(shown[0]), end: wallText(shown[1]), from: selection && wallText(selection[0]), to: selection && wallText(selection[1]),
  });

  const by = span[1] - span[0] > 1100 * DAY_S ? "month" : span[1] - span[0] > 62 * DAY_S ? "day" : "hour";
  const points = await pointsOf(site, channel, span, by);
  const details = h("div");
  const choose = (chosen) => {
    selection = chosen;
    history.replaceState(null, "", address());
    chart.select(chosen);
    showDetails();
  };
  const chart = timeline({ points, span, title: channelName(channel), unit: site.channels[channel].unit, isHourly: by === "hour", selection, onSelect: choose });
  const showDetails = () => fill(details,
    card(selection ? "Selected span" : "Flags in view",
      spanForm(selection ?? span, choose, selection && [button("Zoom in", async () => go(address(selection))), button("Clear", async () => choose(null))]),
      region(() => flags(site, channel, selection ?? span, choose))),
    selection && may("edit", site.id) && correctionForm(site, channel, selection));
  showDetails();

  const names = Object.fromEntries(Object.entries(site.channels).map(([name, { unit }]) => [name, `${channelName(name)} (${unit})`]));
  return [
    card(`${channelName(channel)} by the ${by}`,
      h("div.row", {},
        field("Channel", select("channel", names, channel, { id: "channel", onchange: (event) => go(address(span, event.target.value)) })),
        zoomButtons(span, held, (shown) => go(address(shown)))),
      points.length ? chart.element : empty("There is no data in this span."),
      h("p.soft", {}, `Drag across the chart to select a span. Times are the site's standard time, UTC${site.last_hour.slice(19)}.`)),
    details,
    may("edit", site.id) && card("Corrections", region(() => correctionList(site))),
  ];
}

async function pointsOf(site, channel, span, by) {
  const asked = { channels: channel, start: wallText(span[0]), end: wallText(span[1]) };
  if (by === "hour") {
    return (await all(`${sitePath(site.id)}/hourly`, "rows", { ...asked, detail: true })).map((row) => ({
      from: wallS(row.hour), to: wallS(row.hour) + HOUR_S, value: row[channel], level: row[`${channel}_dq`], corrected: row[`${channel}_corrected`],
    }));
  }
  return (await all(`${sitePath(site.id)}/summary`, "rows", { ...asked, by })).map((row) => {
    const from = wallS(row.period);
    const to = by === "day" ? from + DAY_S : wallS(wallText(from + 32 * DAY_S).slice(0, 7));
    return { from, to, value: row[channel], coverage: row[`${channel}_coverage`] };
  });
}

function zoomButtons([start, end], held, show) {
  const length = end - start;
  const endingAt = (last, size) => {
    const to = Math.min(Math.max(last, held[0] + size), held[1]);
    return [Math.max(to - size, held[0]), to];
  };
  const spans = {
    "← Earlier": endingAt(start, length),
    "Later →": endingAt(end + length, length),
    "Zoom out": endingAt(end + length, 3 * length),
    ...Object.fromEntries(Object.entries(LENGTHS).map(([name, days]) => [name, endingAt(end, days * DAY_S)])),
    All: held,
  };
  return Object.entries(spans).map(([name, span]) => h("button", { type: "button", id: `zoom ${name}`.replaceAll(" ", "-"), onclick: () => show(span) }, name));
}

function spanForm([from, to], choose, more) {
  const submit = (values) => {
    if (values.to <= values.from) throw new Error("The span must end after it starts.");
    choose([wallS(values.from), wallS(values.to)]);
  };
  return form(submit, h("div.row", {},
    field("From", input("from", "datetime-local", wallText(from), { required: true })),
    field("Up to", input("to", "datetime-local", wallText(to), { required: true })),
    h("button", {}, "Select span"), more));
}

async function flags(site, channel, [from, to], choose) {
  const page = await get(`${sitePath(site.id)}/flags`, { channels: channel, start: wallText(from), end: wallText(to), limit: FLAGS_SHOWN });
  return [
    table({
      From: (flag) => when(flag.start), "Up to": (flag) => when(flag.end), Level: (flag) => level(flag.level), Why: (flag) => flag.reason,
      "#Span": (flag) => button("Select", async () => choose([wallS(flag.start), wallS(flag.end)])),
    }, page.flags, page.next ? "Nothing is flagged at first." : "Nothing is flagged here."),
    page.next && h("p.soft", {}, "Only the start of the span is listed. Select a shorter one for the rest."),
  ];
}

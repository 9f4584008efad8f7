// The hours that a draft makes of its sample, so that a wrong guess can be seen.

import { xyChart } from "./charts.js";
import { empty, facts, field, fill, h, select } from "./dom.js";
import { isOfSettings, problemText } from "./receipt.js";
import { timeline } from "./timeline.js";
import { measureOf } from "./units.js";
import { channelName, counted, HOUR_S, number, sentence, span, wallS, wallText } from "./words.js";

const REMARKS_SHOWN = 3;

/** `view.channel` remembers the choice from one draft to the next, and `view.turnTo` changes it. */
export function draftHours(preview, warnings, view) {
  const names = Object.keys(preview.units);
  const chosen = () => (names.includes(view.channel) ? view.channel : (names.find((name) => preview.rows.some((row) => row[name] != null)) ?? names[0]));
  const charts = h("div");
  const draw = () => fill(charts, channelCharts(preview, chosen(), view));
  const choices = Object.fromEntries(names.map((name) => [name, `${channelName(name)}, ${measureOf(preview, preview.units[name]).unit}`]));
  const chooser = select("channel", choices, chosen(), { onchange: () => view.turnTo(chooser.value) });
  view.turnTo = (name) => {
    const before = chosen();
    view.channel = name;
    if (chosen() === before || !preview.rows.length) return;
    chooser.value = chosen();
    draw();
  };
  const { urgent, others } = remarks(preview, warnings);
  return [
    urgent,
    others.length > 0 && h("details.remarks", {}, h("summary", {}, `${counted(others.length, "remark")} on the files`), others),
    preview.rows.length ? [field("Channel", chooser), draw()] : empty("These settings make no hours of the files."),
  ];
}

function remarks({ receipts, warnings: ofSiteFile }, ofDraft) {
  const said = receipts.flatMap((receipt) => receipt.problems.map((problem) => ({ receipt, problem })));
  const kinds = Map.groupBy(said, ({ problem }) => (problem.kind === "unreadable" ? problem.message : problem.kind));
  const ofFiles = [...kinds.values()].map(([{ receipt, problem }, ...more]) => {
    const others = new Set(more.map((one) => one.receipt).filter((one) => one !== receipt)).size;
    const isRejected = receipt.status === "rejected";
    const text = `${receipt.filename}${others ? ` and ${counted(others, "other")}` : ""}${isRejected ? " would be rejected" : ""}: ${problemText(problem)}`;
    return { text, isRejected, isUrgent: isRejected || isOfSettings(problem) };
  });
  // The draft was tried on the same files, so it repeats their problems.
  const own = [...ofDraft.filter((text) => !said.some(({ problem }) => text.includes(problem.message))), ...ofSiteFile];
  const notice = ({ text, isRejected }) => h(isRejected ? "p.notice.bad" : "p.notice", {}, sentence(text));
  const urgent = [...ofFiles.filter((one) => one.isUrgent).toSorted((a, b) => b.isRejected - a.isRejected), ...own.map((text) => ({ text }))];
  const others = [...urgent.splice(REMARKS_SHOWN), ...ofFiles.filter((one) => !one.isUrgent)];
  return { urgent: urgent.map(notice), others: others.map(notice) };
}

function channelCharts({ rows, units, measures, hours_by_level: levels, hours_left_out: leftOut }, name, view) {
  const [title, { axis: unit, value }] = [channelName(name), measureOf({ measures }, units[name])];
  const points = rows.map((row) => ({ from: wallS(row.hour), to: wallS(row.hour) + HOUR_S, value: value(row[name]), level: row[`${name}_dq`] }));
  const good = points.filter((point) => point.level === 3);
  const mean = (some) => (some.length ? some.reduce((sum, point) => sum + point.value, 0) / some.length : null);
  const highest = good.reduce((most, point) => Math.max(most, point.value), -Infinity);
  const hours = Array.from({ length: 24 }, (_, hour) => hour);
  const usual = hours.map((hour) => mean(good.filter((point) => (point.from / HOUR_S) % 24 === hour)));
  const counts = Object.entries({ 3: "good", 2: "doubtful", 1: "bad", 0: "without data" }).toReversed()
    .filter(([level]) => levels[name]?.[level]).map(([level, text]) => `${number(levels[name][level])} ${text}`);
  const bad = levels[name]?.[1] ?? 0;
  return [
    bad > good.length && h("p.notice.bad", {}, `${counted(bad, "hour")} would be bad, and count nowhere. If you changed a scale or a formula in the site file, change the channel's range with it. The form's Multiplier does both.`),
    timeline({ lines: [{ title, unit, points }], span: [points[0].from, points.at(-1).to], by: "hour", height: 220 }).element,
    facts({
      "Standard time": [span(rows[0].hour, wallText(points.at(-1).to)), leftOut > 0 && `, and ${counted(leftOut, "more hour")} not shown`],
      Hours: counts.join(", "),
      "A good hour": good.length > 0 && `${number(mean(good), unit)} on average, ${number(highest, unit)} at most`,
    }),
    good.length >= 24 && h("details.remarks", { open: view.showsDay, ontoggle: ({ target }) => (view.showsDay = target.open) },
      h("summary", {}, "The average day, to check the clock"),
      h("p.soft", {}, "A wrong clock or zone shifts it. Solar output should peak near 12:00."),
      xyChart("Hour of the day, standard time", unit, [{ label: title, x: hours.map((hour) => hour + 0.5), y: usual }])),
  ];
}

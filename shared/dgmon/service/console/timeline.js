// One or two channels over time. Each state of quality has a shape of its own, so colour is never the only sign.

import { axis, BLUE, mounted, valueAxis } from "./charts.js";
import { h } from "./dom.js";
import { placed, placeIn, readable } from "./pointing.js";
import { cut, timeText } from "./spans.js";
import { number, share } from "./words.js";

const SECOND = "#3b7d23";
const SHAPES = {
  doubtful: { colour: "#b86e00", sign: "△", strokes: [[[-1, 1], [0, -1], [1, 1], [-1, 1]]] },
  bad: { colour: "#b3261e", sign: "✕", strokes: [[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]] },
  corrected: { colour: "#6a3fa0", sign: "◇", strokes: [[[-1, 0], [0, -1.2], [1, 0], [0, 1.2], [-1, 0]]] },
};
const TICKS = [
  [365 * 86400, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * 86400, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [86400, "{MMM} {D}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", "\n{MMM} {D}, {YYYY}", null, "\n{MMM} {D}", null, null, null, 1],
];
const LEVELS = ["none", "bad", "doubtful", "good"];

export const hourText = ({ value, level, corrected }, unit) => (level ? `${number(value, unit)}, ${LEVELS[level]}${corrected ? ", corrected" : ""}` : "no data");
const periodText = ({ value, coverage }, unit) => (value == null ? "no hour counts" : `${number(value, unit)}, ${share(coverage)} covered`);

function stateOf({ value, level, corrected, coverage }) {
  if (level != null) return corrected && level === 3 ? "corrected" : LEVELS[level];
  return value == null ? "none" : coverage < 0.98 ? "doubtful" : "good";
}

/** A wild reading would flatten the rest, so it is left out of the range and drawn at the chart's edge. */
function rangeOf(points, unit) {
  const valued = points.filter((point) => point.value != null);
  const trusted = valued.filter((point) => point.level !== 1 && point.value !== 0);
  const reach = 3 * trusted.reduce((most, point) => Math.max(most, Math.abs(point.value)), 0) || Infinity;
  const values = valued.map((point) => point.value).filter((value) => Math.abs(value) <= reach);
  // From zero, a step of two points in an efficiency could not be seen.
  const ends = unit === "%" && values.length ? [Math.min(...values) - 1, Math.max(...values) + 1] : [Math.min(0, ...values), Math.max(0, ...values) || 1];
  return uPlot.rangeNum(...ends, 0.1, true);
}

/** `lines` are as `linesOf` gives them, by the hour, day or month. Without `onSelect`, the selection is only shown. */
export function timeline({ lines, span, by, selection, onSelect, height = 320 }) {
  const [{ points, unit }, second] = lines;
  const hasOwnScale = Boolean(second) && second.unit !== unit;
  const isCrowded = hasOwnScale && matchMedia("(max-width: 46rem)").matches; // the key has the units too
  const scaleOf = (index) => (index && hasOwnScale ? "second" : "y");
  const values = lines.map((line) => line.points.map((point) => (point.level < 3 ? null : point.value)));
  const alone = (line) => line.flatMap((value, at) => (value != null && line[at - 1] == null && line[at + 1] == null ? [at] : []));
  const [band, rule] = [h("i.band"), h("i.cursor")];
  const across = (at) => (at - span[0]) / (span[1] - span[0]);
  const shade = (shown) => {
    const [from, to] = cut(shown ?? [0, 0], span);
    band.hidden = to <= from;
    placed(band, { left: across(from), width: across(to) - across(from) });
  };
  const between = (one, other) => [points[Math.min(one, other)].from, points[Math.max(one, other)].to];
  const options = {
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    scales: {
      x: { range: span },
      y: { range: rangeOf(hasOwnScale ? points : lines.flatMap((line) => line.points), unit) },
      ...(hasOwnScale && { second: { range: rangeOf(second.points, second.unit) } }),
    },
    axes: [
      axis(undefined, { values: TICKS, space: 70 }),
      fitted(valueAxis(isCrowded ? undefined : unit)),
      ...(hasOwnScale ? [{ ...fitted(valueAxis(isCrowded ? undefined : second.unit)), scale: "second", side: 1, stroke: SECOND, grid: { show: false } }] : []),
    ],
    // uPlot's own cursor knows only the mouse, and its legend moves the page under a finger.
    cursor: { show: false },
    legend: { show: false },
    series: [{}, ...values.map((line, index) => ({
      scale: scaleOf(index), width: 1.5, points: { show: false, filter: () => alone(line) },
      ...(index ? { stroke: SECOND, dash: [6, 3] } : { stroke: BLUE, fill: unit === "%" ? undefined : `${BLUE}18` }),
    }))],
    hooks: {
      init: [({ over }) => {
        over.append(band, rule);
        track(over, span, points, { point, drag: (...ends) => onSelect && shade(between(...ends)), drop: (...ends) => onSelect?.(between(...ends)), cancel: () => shade(selection) });
      }],
      draw: [(plot) => {
        drawGaps(plot, points);
        if (second) drawMarks(plot, second.points, scaleOf(1), SECOND);
        drawMarks(plot, points, "y");
      }],
    },
  };
  const title = `${lines.map((line) => `${line.title} in ${line.unit}`).join(" and ")} over time`;
  const said = (line, at) => `${line.title}: ${(by === "hour" ? hourText : periodText)(line.points[at], line.unit)}`;
  const { element, point } = readable(mounted(title, options, [points.map(({ from, to }) => (from + to) / 2), ...values], height), {
    label: title, count: points.length,
    describe: (at) => [timeText(points[at].from).slice(0, { hour: 16, day: 10, month: 7 }[by]), ...lines.map((line) => said(line, at))].join(" · "),
    mark: (at) => {
      rule.hidden = at == null;
      if (at != null) placed(rule, { left: across((points[at].from + points[at].to) / 2) });
    },
    choose: (at) => onSelect?.(between(at, at)),
    extend: (...ends) => onSelect?.(between(...ends)),
    hints: onSelect
      ? [`Click to select one ${by}, or drag for more. With the keyboard, the arrows read values, and Enter or Shift selects.`, `Tap to read and select one ${by}, or drag sideways for more.`]
      : ["Point at the chart, or use the arrow keys, to read it.", "Touch the chart to read it."],
  });
  shade(selection);
  return {
    element: h(second ? "div.timeline.two" : "div.timeline", {}, element, key(lines, by)),
    select(chosen) {
      selection = chosen;
      shade(chosen);
    },
  };
}

/** As wide as its longest label, so that millions are not cut off and a phone keeps its room. */
const fitted = (options) => ({ ...options, size: (_, labels) => 14 + 7 * Math.max(2, ...(labels ?? []).map((text) => text.length)) });

/** Mouse, pen and finger alike. The browser cancels a finger that scrolls the page instead. */
function track(surface, [start, end], points, { point, drag, drop, cancel }) {
  let anchor = null;
  const indexAt = (event) => {
    const at = start + placeIn(surface, event)[0] * (end - start);
    return Math.max(points.findLastIndex(({ from }) => from <= at), 0);
  };
  surface.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    anchor = indexAt(event);
    surface.setPointerCapture(event.pointerId);
    point(anchor);
  });
  surface.addEventListener("pointermove", (event) => {
    point(indexAt(event));
    if (anchor != null) drag(anchor, indexAt(event));
  });
  surface.addEventListener("pointerup", (event) => {
    if (anchor != null) drop(anchor, indexAt(event));
    anchor = null;
  });
  surface.addEventListener("pointercancel", () => {
    anchor = null;
    cancel();
  });
}

function drawMarks(plot, points, scale, colour) {
  const { ctx, bbox } = plot;
  const size = 3.5 * uPlot.pxRatio;
  ctx.save();
  ctx.setLineDash([]);
  ctx.lineWidth = 1.3 * uPlot.pxRatio;
  for (const point of points) {
    const shape = SHAPES[stateOf(point)];
    if (!shape) continue;
    const top = Math.min(Math.max(plot.valToPos(point.value, scale, true), bbox.top), bbox.top + bbox.height);
    const left = plot.valToPos((point.from + point.to) / 2, "x", true);
    ctx.strokeStyle = colour || shape.colour;
    for (const corners of shape.strokes) {
      ctx.beginPath();
      for (const [dx, dy] of corners) ctx.lineTo(left + dx * size, top + dy * size);
      ctx.stroke();
    }
  }
  ctx.restore();
}

function drawGaps(plot, points) {
  const { ctx, bbox } = plot;
  const x = (at) => plot.valToPos(at, "x", true);
  const gaps = new Path2D();
  for (const { from, to } of points.filter((point) => stateOf(point) === "none")) gaps.rect(x(from), bbox.top, x(to) - x(from), bbox.height);
  ctx.save();
  ctx.clip(gaps);
  ctx.setLineDash([]);
  ctx.lineWidth = 1.3 * uPlot.pxRatio;
  ctx.strokeStyle = "#b4bec6";
  ctx.beginPath();
  for (let at = bbox.left - bbox.height; at < bbox.left + bbox.width; at += 8 * uPlot.pxRatio) {
    ctx.moveTo(at, bbox.top + bbox.height);
    ctx.lineTo(at + bbox.height, bbox.top);
  }
  ctx.stroke();
  ctx.restore();
}

function key(lines, by) {
  const meanings = by === "hour"
    ? { doubtful: "level 2, doubtful", bad: "level 1, bad", corrected: "corrected", none: "no data" }
    : { doubtful: "under 98 % of the period counts", none: "no hour counts" };
  const entry = (kind, sign, text) => h("span", {}, h(`b.${kind}`, { "aria-hidden": "true" }, sign), ` ${text}`);
  return h("p.key", {},
    lines.map(({ title, unit }, index) => entry(index ? "second" : "good", index ? "╍" : "━", lines.length > 1 ? `${title} (${unit})` : "level 3, good")),
    Object.entries(meanings).map(([state, text]) => entry(state, SHAPES[state]?.sign ?? "▨", text)));
}

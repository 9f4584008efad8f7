// A channel over time. Each state of quality has a shape of its own, so colour is never the only sign.

import { axis, BLUE, mounted, valueAxis } from "./charts.js";
import { h } from "./dom.js";
import { number, share, wallText } from "./words.js";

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

/** Each point has `from`, `to`, a `value` or null, and either a `level` or a `coverage`. */
export function timeline({ points, span, title, unit, isHourly, selection, onSelect }) {
  const stateOf = (point) => (isHourly
    ? point.corrected && point.level === 3 ? "corrected" : ["none", "bad", "doubtful", "good"][point.level]
    : point.value == null ? "none" : point.coverage < 0.98 ? "doubtful" : "good");
  const describe = (point) => `${number(point.value, unit)}, ${isHourly ? `level ${point.level}` : `coverage ${share(point.coverage)}`}`;
  const onLine = points.map((point) => (isHourly && point.level < 3 ? null : point.value));
  let plot;
  const showSelection = () => {
    const [left, right] = (selection ?? [0, 0]).map((at) => plot.valToPos(Math.min(Math.max(at, span[0]), span[1]), "x"));
    plot.setSelect({ left, width: right - left, top: 0, height: right > left ? plot.over.clientHeight || plot.bbox.height / uPlot.pxRatio : 0 }, false);
  };
  // A wild reading would flatten the rest, so it is drawn at the chart's edge.
  const valued = points.filter((point) => point.value != null);
  const trusted = valued.filter((point) => point.level !== 1 && point.value !== 0);
  const reach = 3 * trusted.reduce((most, point) => Math.max(most, Math.abs(point.value)), 0) || Infinity;
  const values = valued.map((point) => point.value).filter((value) => Math.abs(value) <= reach);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), 0), values.reduce((a, b) => Math.max(a, b), 0)];
  const options = {
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    scales: { x: { range: span }, y: { range: uPlot.rangeNum(low, high || 1, 0.1, true) } },
    axes: [axis(undefined, { values: TICKS, space: 70 }), valueAxis(unit)],
    cursor: { y: false, drag: { setScale: false, dist: 3 } },
    series: [
      { label: "Time", value: (_, __, ___, at) => (at == null ? "–" : wallText(points[at].from).replace("T", " ").slice(0, isHourly ? 16 : 10)) },
      {
        label: title, stroke: BLUE, fill: `${BLUE}18`, width: 1.5,
        points: { show: false, filter: () => onLine.flatMap((value, at) => (value != null && onLine[at - 1] == null && onLine[at + 1] == null ? [at] : [])) },
        value: (_, __, ___, at) => (at == null ? "–" : describe(points[at])),
      },
    ],
    hooks: {
      init: [(made) => (plot = made)],
      draw: [() => drawQuality(plot, points, stateOf), showSelection],
      setSelect: [() => {
        const [from, to] = [plot.select.left, plot.select.left + plot.select.width].map((at) => plot.posToVal(at, "x"));
        const inside = points.filter((point) => point.to > from && point.from < to);
        if (plot.select.width && inside.length) onSelect([inside[0].from, inside.at(-1).to]);
        else showSelection();
      }],
    },
  };
  const chart = mounted(`${title} in ${unit} over time`, options, [points.map((point) => (point.from + point.to) / 2), onLine], 320);
  return {
    element: [chart, key(isHourly)],
    select(chosen) {
      selection = chosen;
      if (plot) showSelection();
    },
  };
}

function drawQuality(plot, points, stateOf) {
  const { ctx, bbox } = plot;
  const x = (at) => plot.valToPos(at, "x", true);
  const gaps = new Path2D();
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, 0, bbox.width, ctx.canvas.height);
  ctx.clip();
  ctx.lineWidth = 1.3 * uPlot.pxRatio;
  for (const point of points) {
    const state = stateOf(point);
    if (state === "none") gaps.rect(x(point.from), bbox.top, x(point.to) - x(point.from), bbox.height);
    if (!SHAPES[state]) continue;
    const top = Math.min(Math.max(plot.valToPos(point.value, "y", true), bbox.top), bbox.top + bbox.height);
    const [left, size] = [x((point.from + point.to) / 2), 3.5 * uPlot.pxRatio];
    ctx.strokeStyle = SHAPES[state].colour;
    for (const corners of SHAPES[state].strokes) {
      ctx.beginPath();
      for (const [dx, dy] of corners) ctx.lineTo(left + dx * size, top + dy * size);
      ctx.stroke();
    }
  }
  ctx.clip(gaps);
  ctx.strokeStyle = "#b4bec6";
  ctx.beginPath();
  for (let at = bbox.left - bbox.height; at < bbox.left + bbox.width; at += 8 * uPlot.pxRatio) {
    ctx.moveTo(at, bbox.top + bbox.height);
    ctx.lineTo(at + bbox.height, bbox.top);
  }
  ctx.stroke();
  ctx.restore();
}

function key(isHourly) {
  const meanings = isHourly
    ? { good: "level 3, good", doubtful: "level 2, doubtful", bad: "level 1, bad", corrected: "corrected", none: "no data" }
    : { good: "from level 3 hours alone", doubtful: "under 98 % of the period counts", none: "no hour counts" };
  const sign = (state) => SHAPES[state]?.sign ?? (state === "good" ? "━" : "▨");
  return h("p.key", {}, Object.entries(meanings).map(([state, text]) => h("span", {}, h(`b.${state}`, {}, sign(state)), ` ${text}`)));
}

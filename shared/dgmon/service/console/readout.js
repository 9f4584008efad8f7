// The values under the cursor of an x-y chart, for the mouse, a finger and the keyboard.

import { fill, h } from "./dom.js";
import { number } from "./words.js";

const HINT = "Point at the chart, or focus it and use the arrow keys, to read its values.";

/** `data` is uPlot's joined table of `series`. Gives the line of text, the options for uPlot, and the key handler. */
export function readout(xLabel, yLabel, series, data) {
  const element = h("p.readout", { "aria-live": "polite" }, HINT);
  const [xs, ...columns] = data;
  const places = columns.map((column) => xs.flatMap((_, index) => (column[index] == null ? [] : [index])));
  let plot;
  let step = null; // among the first series' points, while the keyboard leads

  const nearest = (which) => {
    if (which === 0 && step != null) return places[0][step];
    const { left, top } = plot.cursor;
    const distance = (index) => Math.hypot(plot.valToPos(xs[index], "x") - left, series[which].dots ? plot.valToPos(columns[which][index], "y") - top : 0);
    return places[which].reduce((best, index) => (best == null || distance(index) < distance(best) ? index : best), null);
  };
  const tell = () => {
    if (plot.cursor.left < 0) return fill(element, HINT);
    const points = series.map(({ label }, which) => ({ label, which, index: nearest(which) })).filter(({ index }) => index != null);
    const value = ({ label, which, index }) => `${label}: ${number(columns[which][index], yLabel)}`;
    const groups = Map.groupBy(points, ({ index }) => number(xs[index]));
    fill(element, [...groups].map(([x, own]) => [`${xLabel}: ${x}`, ...own.map(value)].join(" · ")).join("\n"));
  };
  const onkeydown = (event) => {
    const last = places[0].length - 1;
    const [at, page] = [step ?? -1, Math.ceil(last / 10)];
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, PageDown: at + page, PageUp: at - page, Home: 0, End: last }[event.key];
    if (next == null || last < 0 || !plot) return;
    event.preventDefault();
    step = Math.min(Math.max(next, 0), last);
    const index = places[0][step];
    plot.setCursor({ left: Math.max(plot.valToPos(xs[index], "x"), 0), top: plot.valToPos(columns[0][index], "y") });
  };
  const init = (made) => {
    plot = made;
    plot.over.addEventListener("pointermove", () => { step = null; });
  };
  const cursor = {
    y: false, drag: { x: false, y: false }, bind: { mousedown: () => null }, points: { size: 8 },
    dataIdx: (made, which, index) => (which && made.cursor.left >= 0 ? nearest(which - 1) : index),
  };
  return { element, onkeydown, options: { cursor, hooks: { init: [init], setCursor: [tell] } } };
}

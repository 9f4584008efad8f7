// Every hour as a cell: a column for each day, with midnight at the top.

import { h } from "./dom.js";
import { follow, placed, readable } from "./pointing.js";
import { dateText, dayStart, timeText } from "./spans.js";
import { hourText } from "./timeline.js";
import { DAY_S, HOUR_S, number } from "./words.js";

const RAMP = [[226, 243, 226], [153, 214, 194], [68, 170, 190], [31, 111, 150], [18, 48, 92]];
const [IDLE, FLAGGED] = ["#f6f1e6", "#e0572f"];

function shade(part) {
  const along = Math.min(Math.max(part, 0), 0.999999) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(along)], RAMP[Math.floor(along) + 1]];
  return `rgb(${from.map((value, index) => value + (to[index] - value) * (along % 1)).join(" ")})`;
}

function painted(width, height, cells) {
  const canvas = h("canvas", { width, height });
  const pen = canvas.getContext("2d");
  for (const [x, y, colour] of cells) {
    pen.fillStyle = colour;
    pen.fillRect(x, y, 1, 1);
  }
  return canvas;
}

function dayTicks(first, days) {
  const every = Array.from({ length: days }, (_, day) => [day, first + day * DAY_S]);
  if (days <= 70) {
    return every.filter(([day]) => day % Math.ceil(days / 4) === 0).map(([day, at]) => [day + 0.5, dateText(at, { month: "short", day: "numeric" })]);
  }
  return every.filter(([day, at]) => dateText(at, { day: "numeric" }) === "1" && day < days * 0.98).map(([day, at]) => [day, dateText(at, { month: "short" })]);
}

/** `points` are consecutive hours. `open(span)` is called for the day that is chosen. */
export function heatMap({ title, unit, points }, open) {
  const first = dayStart(points[0].from);
  const days = (dayStart(points.at(-1).from) - first) / DAY_S + 1;
  const skipped = (points[0].from - first) / HOUR_S;
  const cell = (at) => [Math.floor((at + skipped) / 24), (at + skipped) % 24];
  // The shades span what the plant usually does, since an engine's whole story can lie within a tenth of its output.
  const running = points.filter((point) => point.level === 3 && point.value).map((point) => point.value).sort((a, b) => a - b);
  const high = running.at(-1) ?? 1;
  const low = Math.min(running[Math.floor(running.length / 50)] ?? 0, high - Math.abs(high) / 4);
  const colour = ({ level, value }) => (level < 3 ? FLAGGED : value ? shade((value - low) / (high - low)) : IDLE);
  const canvas = painted(days, 24, points.flatMap((point, at) => (point.level ? [[...cell(at), colour(point)]] : [])));
  const marker = h("i.marker");
  const field = h("div.field", {}, canvas, marker, [0, 6, 12, 18].map((hour) => placed(h("span", {}, `${String(hour).padStart(2, "0")}:00`), { top: hour / 24 })));
  const ticks = h("div.ticks", {}, dayTicks(first, days).map(([day, text]) => placed(h("span", {}, text), { left: day / days })));
  const choose = (at) => open([dayStart(points[at].from), dayStart(points[at].from) + DAY_S]);
  const { element, point } = readable(h("div.heat", {}, field, ticks), {
    label: `${title} by hour and day`, count: points.length, strides: [24, 1], choose,
    describe: (at) => `${timeText(points[at].from)}: ${hourText(points[at], unit)}`,
    mark: (at) => {
      marker.hidden = at == null;
      if (at != null) placed(marker, { left: cell(at)[0] / days, top: cell(at)[1] / 24, width: 1 / days });
    },
    hints: ["Point at an hour, or use the arrow keys, to read it. Choose it to open its day.", "Touch an hour to read it. Tap its day twice to open that."],
  });
  follow(field, ([across, down]) => Math.min(Math.max(Math.floor(across * days) * 24 + Math.floor(down * 24) - skipped, 0), points.length - 1), point, choose, (at) => cell(at)[0]);
  const ramp = painted(32, 1, Array.from({ length: 32 }, (_, step) => [step, 0, shade(step / 31)]));
  return [element, h("p.key", {},
    running.length > 0 && h("span.ramp", {}, `${running[0] < low ? "≤ " : ""}${number(low)}`, ramp, number(high, unit)),
    h("span", {}, painted(1, 1, [[0, 0, IDLE]]), "zero"),
    h("span", {}, painted(1, 1, [[0, 0, FLAGGED]]), "flagged"),
    h("span", {}, h("i.swatch.absent"), "no data"))];
}

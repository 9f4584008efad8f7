// uPlot, sized to its container.

import { h } from "./dom.js";
import { readout } from "./readout.js";

export const BLUE = "#1f6f8b";
const STYLES = [{ stroke: BLUE }, { stroke: "#b86e00", dash: [8, 4] }, { stroke: "#6a3fa0", dash: [2, 4] }, { stroke: "#2e7d4f", dash: [10, 3, 2, 3] }];
const AXIS = { stroke: "#566470", grid: { stroke: "#e9edf0", width: 1 }, ticks: { show: false } };

export const axis = (label, more) => ({ ...AXIS, label, labelFont: "12px sans-serif", labelSize: 20, ...more });
export const valueAxis = (label) => axis(label, { size: 62, values: (_, ticks) => ticks.map((tick) => tick.toLocaleString("en-US")) });

export function mounted(description, options, data, height = 260) {
  const element = h("div.chart", { role: "img", "aria-label": description });
  let plot;
  const observer = new ResizeObserver(() => {
    const size = { width: element.clientWidth, height };
    if (!element.isConnected) {
      observer.disconnect();
      plot?.destroy();
    } else if (!plot) plot = new uPlot({ ...options, ...size }, data, element);
    else if (plot.width !== size.width) plot.setSize(size);
  });
  observer.observe(element);
  return element;
}

/** Each of `series` has a label, x and y. It is a line, unless it has `dots`. */
export function xyChart(xLabel, yLabel, series) {
  const tables = series.map(({ x, y }, which) => {
    // uPlot wants x rising, and takes each value of it once.
    const pairs = x.map((at, index) => [at, y[index]]).sort((a, b) => a[0] - b[0]);
    return [pairs.map(([at], index) => at + (series[which].dots ? index * 1e-9 : 0)), pairs.map(([, value]) => value)];
  });
  const drawn = series.map(({ label, dots }, index) => ({
    label, width: 2, ...STYLES[index % STYLES.length],
    ...(dots ? { paths: () => null, points: { show: true, size: 4, width: 0, fill: `${BLUE}70` } } : { points: { show: false } }),
  }));
  const data = uPlot.join(tables);
  const values = readout(xLabel, yLabel, series, data);
  const options = {
    scales: { x: { time: false } },
    axes: [axis(xLabel, { size: 30 }), valueAxis(yLabel)],
    series: [{ label: xLabel }, ...drawn],
    legend: { live: false },
    ...values.options,
  };
  const chart = Object.assign(mounted(`${yLabel} against ${xLabel}`, options, data), { tabIndex: 0, onkeydown: values.onkeydown });
  return [chart, values.element];
}

// Numbers, times and names as people read them.

import { badge, h } from "./dom.js";

export const HOUR_S = 3600;
export const DAY_S = 24 * HOUR_S;

/** A half goes to the even digit, as in the reports, whose figures stand on the same pages. */
export const exact = (value, more) => value?.toLocaleString("en-US", { maximumFractionDigits: 6, roundingMode: "halfEven", ...more }) ?? "–";

export function number(value, unit = "") {
  if (value == null) return "–";
  const size = Math.abs(value);
  const digits = unit === "%" ? 1 : size >= 100 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3;
  const text = exact(value, { maximumFractionDigits: digits, minimumFractionDigits: +(unit === "%") });
  return unit ? `${text}\u00a0${unit}` : text;
}

/** Never rounded to all or nothing. */
export const share = (part) => `${part > 0 && part < 1 ? Math.min(Math.max(part * 100, 0.1), 99.9).toFixed(1) : part * 100}\u00a0%`;
export const counted = (count, noun, plural = `${noun}s`) => `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
export const money = (value, currency, more) => value?.toLocaleString("en-US", { style: "currency", currency, minimumFractionDigits: 2, ...more }) ?? "–";
export const signedMoney = (value, currency) => money(value, currency, { signDisplay: "exceptZero" });

/** The API's phrases also stand inside the command's lines. A name at the start, of a file or a channel, keeps its spelling. */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z']*,? )/, (letter) => letter.toUpperCase()).replace(/[^.?!]$/, "$&.");
}

const CAPITALS = { chp: "CHP", pv: "PV", thd: "THD", nox: "NOx", co: "CO" };
export function words(name) {
  const text = String(name).split(/[-_]/).map((word) => CAPITALS[word] ?? word).join(" ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

let labels = {};
/** Takes the channels of the site that is shown, or those of the catalogue. */
export function useLabels(channels) {
  labels = channels;
}
export function channelName(name) {
  if (Object.hasOwn(labels, name)) return labels[name].label;
  // A draft's units have no labels of their own yet.
  const [unit, bare] = String(name).split(".");
  return Object.hasOwn(labels, bare) ? `${words(unit)}: ${labels[bare].label}` : name;
}

/** Says net or gross wherever that makes a difference. */
export const channelTitle = ({ metering }, name) => [channelName(name), labels[name]?.qualifier?.replace("{metering}", metering)].filter(Boolean).join(", ");

const LEVELS = [["0 no data"], ["1 bad", "bad"], ["2 doubtful", "warn"], ["3 good", "good"]];
export const level = (value) => badge(...LEVELS[value]);

// Times are handled as the site's standard clock shows them, in seconds, as if that clock showed UTC.
export const wallS = (label) => Date.parse(`${label.slice(0, 16)}${"0000-01-01T00:00".slice(label.length)}Z`) / 1000;
export const wallText = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 16);

export function when(label) {
  return label ? h("time", { datetime: label }, label.slice(0, 16).replace("T", " "), label.endsWith("Z") && " UTC") : "–";
}

export const span = (start, end) => [when(start), end && [" to ", when(end)]];

export function ago(label) {
  const hours = Math.max(0, Math.floor((Date.now() - Date.parse(label)) / 1000 / HOUR_S));
  return hours < 1 ? "within the hour" : `${hours < 48 ? counted(hours, "hour") : counted(Math.floor(hours / 24), "day")} ago`;
}

export function monthName(label) {
  return new Date(wallS(label) * 1000).toLocaleDateString("en-US", { month: "long", year: "numeric", timeZone: "UTC" });
}

export const place = (about) => [about.city, about.state].filter(Boolean).join(", ");
export const technologies = (about) => [...new Set(about.prime_movers.map((unit) => words(unit.technology)))].join(", ");
export const marks = (site) => [
  site.synthetic && badge("Synthetic data", "warn"), site.private && badge("Private"), site.stage === "staging" && badge("Staging"),
];

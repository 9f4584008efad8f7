// The controls for the parameters of load research, under the API's names.

import { h, input, select } from "./dom.js";
import { dayText } from "./spans.js";
import { DAY_S, wallS } from "./words.js";

const numeric = (label, usual) => ({ label, type: "number", usual });
const text = (label, usual) => ({ label, type: "text", usual });
const tick = (label) => ({ label, type: "checkbox" });
/** The first of `choices` is what the API takes by default. */
const choice = (label, choices) => ({ label, choices });

const PARAMETERS = {
  start: { label: "First day", timed: "From", type: "date" },
  end: { label: "Last day", timed: "Up to", type: "date" },
  on_peak: text("On-peak hours", "e.g. mon-fri 12-18"),
  clock: choice("Clock", { standard: "Standard time", local: "Local, with daylight saving" }),
  timezone: text("Time zone", "e.g. America/New_York"),
  schedule: tick("Separate the time of day"),
  by: choice("Divide by", { month: "Month", season: "Season", total: "Nothing" }),
  min_dq: numeric("Lowest level that counts", 3),
  whole_hours: tick("Only hours with every interval"),
  holidays: text("Holidays", "e.g. 2024-07-04,2024-09-02"),
  peak_hours: text("System peak hours", "e.g. 2024-07-16T17:00"),
  exceedance: numeric("Firm in this share of hours", 0.9),
  min_reporting: numeric("Share of sites that must report", 0.5),
  confidence: numeric("Confidence, as a share"),
  heating_base_f: numeric("Heating below, °F", 65),
  cooling_base_f: numeric("Cooling above, °F", 65),
  heating_base_c: numeric("Heating below, °C", 18.3),
  cooling_base_c: numeric("Cooling above, °C", 18.3),
  max_lag_hours: numeric("Longest lag, h", 12),
  rated_kw: numeric("Full load, kW"),
  band_pct: numeric("Load band, %", 10),
  hub_height_m: numeric("Hub height, m"),
  anemometer_height_m: numeric("Anemometer height, m"),
  upper_anemometer_height_m: numeric("Upper anemometer height, m"),
  shear_exponent: numeric("Shear exponent"),
  rotor_diameter_m: numeric("Rotor diameter, m"),
  swept_area_m2: numeric("Swept area, m²"),
  turbines: numeric("Turbines"),
  bin_m_s: numeric("Speed bin, m/s", 0.5),
  array_kw_dc: numeric("Array rating, kW DC"),
  collector_area_m2: numeric("Collector area, m²"),
  min_irradiance_w_m2: numeric("Lowest irradiance, W/m²", 300),
  tolerance_pct: numeric("Tolerance, %", 2),
  channel: text("Channel of energy", "e.g. purchased_kwh"),
  temperature: text("Channel of temperature", "ambient_f"),
  useful_heat: text("Channel of heat used", "useful_heat_mbtu"),
  unused_heat: text("Channel of heat dumped", "unused_heat_mbtu"),
  wind: text("Channel of wind speed", "wind_speed_m_s"),
  upper_wind: text("Channel of upper wind speed", "wind_speed_upper_m_s"),
  pressure: text("Channel of air pressure", "air_pressure_kpa"),
  irradiance: text("Channel of irradiance", "irradiance_w_m2"),
  solar_heat: text("Channel of solar heat", "solar_heat_mbtu"),
  auxiliary_heat: text("Channel of back-up heat", "auxiliary_heat_mbtu"),
  inlet: text("Channel of inlet temperature", "collector_inlet_f"),
};

export function control(name, value) {
  const { label, timed, type, usual, choices } = PARAMETERS[name];
  if (choices) {
    const [[, first], ...others] = Object.entries(choices);
    return h("label", {}, label, select(name, { "": first, ...Object.fromEntries(others) }, value));
  }
  if (type === "checkbox") return h("label.check", {}, input(name, type, "true", { checked: value === "true" }), label);
  // A link can hold a time of day, which a date's control would drop unseen.
  if (timed && value && !(/^\d{4}-\d\d-\d\d$/.test(value) && wallS(value))) return h("label", {}, timed, input(name, "text", value));
  if (name === "end") return h("label", {}, label, input("last", type, value && dayText(wallS(value) - DAY_S)));
  return h("label", {}, label, input(name, type, value, { placeholder: usual, step: type === "number" && "any" }));
}

/** The controls' values as the API's parameters. Its `end` is the day after the last. */
export function asParameters({ last, ...values }) {
  if (last && last < values.start?.slice(0, 10)) throw new Error("The last day lies before the first.");
  return last ? { ...values, end: dayText(wallS(last) + DAY_S) } : values;
}

/** The API's notes name parameters, which are known here by their labels. Plain words such as "wind" are left alone. */
export const withLabels = (note) => note.replace(/\b(?:the parameter )?(timezone|schedule|[a-z]+(?:_[a-z0-9]+)+)\b/gi,
  (whole, name) => (Object.hasOwn(PARAMETERS, name) ? `“${PARAMETERS[name].label}”` : whole));

export function labelled(error) {
  for (const { field } of error.faults ?? []) {
    if (!Object.hasOwn(PARAMETERS, field)) continue;
    const { label, usual } = PARAMETERS[field];
    const [, advice] = error.message.split(`has no channel "${usual}".`);
    if (advice == null) error.message = error.message.replace(`"${field}"`, `“${label}”`);
    else error.message = `This site records no ${label.replace("Channel of ", "")}.${advice.replace(`The parameter ${field}`, `“${label}”, under More settings,`)}`;
  }
  return Object.assign(error, { message: withLabels(error.message) });
}

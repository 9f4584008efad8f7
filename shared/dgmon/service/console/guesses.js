// A draft's questions as a form. A field outlives each new draft, so that typing is never interrupted.

import { badge, button, card, fill, h, input, withPoint } from "./dom.js";
import { channelName, counted, sentence, words } from "./words.js";

const LABELS = {
  name: "Name", timezone: "Time zone", id: "Id, as in addresses", city: "City", programme: "Programme", state: "State", private: "Once promoted, it is", technology: "Technology",
  rated_kw: "Rated output, kW", metering: "Output is metered", lhv: "Heating value, Btu/cf", lhv_gal: "Heating value, Btu/gal",
  interval_minutes: "Minutes in an interval", clock: "The logger's clock", marks: "A stamp marks the", day_first: "Dates have",
  decimal: "Decimal mark", missing: "These mean no value (a; b)", hold_minutes: "A value holds for, minutes", read_at: "The meter is read at",
  format: "Pattern of the stamps", measures: "Measures", equipment: "Belongs to", kind: "Each value is", unit: "Unit", scale: "Multiplier",
  capacity_kwh: "Capacity, kWh", hhv: "Higher heating value, Btu/cf", steam_btu_per_lb: "Heat in a pound of steam, Btu",
  unit_system: "Figures are shown in", currency: "Currency", lhv_kwh_per_m3: "Heating value, kWh/m³", hhv_kwh_per_m3: "Higher heating value, kWh/m³", lhv_kwh_per_l: "Heating value, kWh/L",
  lhv_kwh_per_nm3: "Heating value, kWh/Nm³", hhv_kwh_per_nm3: "Higher heating value, kWh/Nm³",
};
const CHOICES = {
  clock: { local: "Local time", standard: "Standard all year", utc: "UTC" },
  marks: { start: "Interval's start", end: "Interval's end" },
  day_first: { true: "The day first", false: "The month first" },
  unit_system: { us: "US", metric: "Metric" },
  private: { true: "Private" },
  decimal: { ".": "A point: 1.5", ",": "A comma: 1,5" },
  kind: {
    reading: "A rate or level", amount: "Interval's amount", counter: "A running total",
    "net counter": "A net total", "resetting counter": "A resetting total",
  },
  measures: {
    sold: "Energy sold", other: "Something else", nothing: "Nothing: leave it out", parasitic_kwh: "The plant's own load", generator_fuel_mbtu: "Fuel, as energy",
    relative_humidity_pct: "Humidity", battery_charge_kwh: "Battery: positive is charge", battery_discharge_kwh: "Battery: positive is discharge",
  },
  equipment: { site: "The whole site" },
};
const NEEDED = { timezone: "time zone", currency: "currency", decimal: "decimal mark", day_first: "order of day and month", measures: "way that the battery's column counts", steam_btu_per_lb: "heat in a pound of steam" };
const NUMBERS = ["rated_kw", "lhv", "hhv", "lhv_gal", "lhv_kwh_per_m3", "hhv_kwh_per_m3", "lhv_kwh_per_nm3", "hhv_kwh_per_nm3", "lhv_kwh_per_l", "hold_minutes", "scale", "capacity_kwh", "steam_btu_per_lb"];
const PAUSE_MS = 700;

const topicOf = (key) => key.split(".").at(-1);
const channelOf = (key) => key.replace(/^equipment\.|channels\.|\.range$/g, "");
/** A draft must name a zone even where the files do not, and that one must not pass for a guess. */
const isUnanswered = ({ key, state, code }) => state === "open" || (key === "timezone" && code === "default");
export const unanswered = (draft) => [...new Set(draft.questions.filter(isUnanswered).map(({ key }) => NEEDED[topicOf(key)]))];

export const isOfSource = (key) => key.startsWith("sources.");

/** With other files a source can get another name. Its answers follow it, by the points that it had. */
export function carryOver(answers, before, after) {
  const points = (draft) => [...draft.questions, ...draft.spare_columns].map(({ key }) => key.split(".")).filter((parts) => parts[2] === "points");
  const sourceOf = new Map(points(after).map(([, source, , point]) => [point, source]));
  const renamed = new Map(points(before).filter((parts) => sourceOf.has(parts[3])).map(([, source, , point]) => [source, sourceOf.get(point)]));
  const given = Object.entries(answers).filter(([key]) => isOfSource(key));
  for (const [key] of given) delete answers[key];
  for (const [key, value] of given) {
    const parts = key.split(".");
    const isStillThere = parts[2] === "points" ? sourceOf.has(parts[3]) : renamed.has(parts[1]);
    if (isStillThere) answers[parts.with(1, renamed.get(parts[1])).join(".")] = value;
  }
}

/** `answers` is changed in place. `onEdit` comes at each keystroke, and `onAnswer` once there is something to ask. `onLook` gets the channel of the field in use. */
export function guessForm(answers, { onEdit, onAnswer, onLook }) {
  const element = h("fieldset.guesses", { "aria-label": "The draft's guesses" });
  const controls = new Map();
  let layout;
  let asked = [];
  const answer = (keys, value) => {
    for (const key of keys) {
      if (value === undefined) delete answers[key];
      else answers[key] = value;
    }
    onAnswer();
  };
  const bringIn = (key) => answer([key], "other");
  const look = () => {
    const focused = [...controls].find(([, one]) => one.element.contains(document.activeElement))?.[0] ?? "";
    const [, name, , point] = focused.split(".");
    const [role, unit] = ["measures", "equipment"].map((topic) => asked.find(({ key }) => key === `sources.${name}.points.${point}.${topic}`)?.value);
    if (topicOf(focused) === "range") onLook(channelOf(focused));
    else if (role) onLook({ other: point, sold: "purchased_kwh" }[role] ?? (unit && unit !== "site" ? `${unit}.${role}` : role));
  };
  element.addEventListener("focusin", look);
  const controlFor = (question) => {
    if (!controls.has(question.key)) controls.set(question.key, control(question, onEdit, (value) => answer([question.key], value)));
    return controls.get(question.key);
  };
  return {
    element,
    show(draft) {
      asked = draft.questions.filter((question) => question.answerable);
      for (const question of asked) controlFor(question).show(question);
      look();
      const keys = asked.map(({ key }) => key).join();
      if (keys === layout) return;
      layout = keys;
      const [focused, opened] = [document.activeElement, [...element.querySelectorAll("details[open]")].map((one) => one.id)];
      fill(element, sections(draft, asked, (question) => controlFor(question).element, bringIn, (some) => answer(some, "nothing")));
      for (const one of element.querySelectorAll("details")) one.open ||= opened.includes(one.id) || one.contains(focused);
      if (element.contains(focused)) focused.focus({ preventScroll: true });
    },
    /** Puts each fault beside its field, and says whether one of them is on the page. */
    refuse(faults) {
      for (const [key, one] of controls) one.refuse(faults.find(({ field }) => field === key)?.message);
      const marked = faults.map(({ field }) => controls.get(field)?.element).filter((one) => element.contains(one ?? null));
      for (const one of marked) one.closest("details")?.setAttribute("open", "");
      return marked.length > 0;
    },
  };
}

function sections(draft, asked, fieldOf, bringIn, leaveOut) {
  const fields = (questions) => h("div.fields", {}, questions.map(fieldOf));
  const inOrder = (questions) => Object.keys(LABELS).flatMap((topic) => questions.filter(({ key }) => topicOf(key) === topic));
  const under = (start) => asked.filter(({ key }) => key.startsWith(start));
  const sources = Object.keys(draft.settings.sources);
  const units = Object.entries(draft.settings.equipment ?? {});
  const channels = [...units.map(([, unit]) => unit), draft.settings].flatMap((owner) => Object.keys(owner.channels ?? {}));
  const ofUnit = ([name, unit]) => h("fieldset.column", {},
    h("legend", {}, words(name), " ", h("small", {}, unit.technology === "battery" ? "A battery" : "")), fields(inOrder(under(`equipment.${name}.`))));
  const ofSource = (name) => {
    const [points, of] = [under(`sources.${name}.points.`), sources.length > 1 ? ` of ${name}` : ""];
    const spare = draft.spare_columns.filter(({ key }) => key.startsWith(`sources.${name}.`));
    const columns = [...Map.groupBy(points, ({ key }) => key.split(".")[3]).values()];
    const role = (own) => own.find(({ key }) => topicOf(key) === "measures");
    const rank = (own) => channels.indexOf(role(own).value?.replace("sold", "purchased_kwh"));
    const others = columns.filter((own) => role(own).value === "other");
    const known = columns.filter((own) => !others.includes(own)).toSorted((a, b) => rank(a) - rank(b));
    const column = (own) => h("fieldset.column", {},
      h("legend", {}, own[0].column, " ", h("small", {}, `${role(own).sample.map((value) => +value.toPrecision(9)).join(" · ")} …`)), fields(inOrder(own)));
    return [
      card(`Time stamps${of}`, fields(inOrder(under(`sources.${name}.`).filter((one) => !points.includes(one))))),
      card(`Columns${of}`,
        known.length ? known.map(column) : h("p.notice", {}, "The headers do not tell what is measured. Say so below, or reports will have nothing to show."),
        others.length > 0 && h("details", { id: `others-of-${name}`, open: !known.length },
          h("summary", {}, `${counted(others.length, "other column")}, kept under ${others.length > 1 ? "their own names" : "its own name"}`),
          known.length > 0 && h("div.row", {}, button("Leave them all out", async () => leaveOut(others.map((own) => role(own).key)))),
          others.map(column)),
        spare.length > 0 && h("label.spare", {}, `${counted(spare.length, "column")} left out`,
          h("select", { onchange: ({ target }) => target.value && bringIn(target.value) },
            h("option", { value: "" }, "Bring one in…"), spare.map(({ key, column }) => h("option", { value: key }, column))))),
    ];
  };
  return [
    card("The site", fields(inOrder(asked.filter(({ key }) => !/^(sources|channels|equipment)\./.test(key))))),
    units.length > 0 && card("Its units", h("p.soft", {}, "The site's output is the sum of its generators, unless a column meters the whole."), units.map(ofUnit)),
    sources.map(ofSource),
    h("details.card", { id: "ranges" }, h("summary", {}, "Plausible ranges"),
      h("p.soft", {}, "Of one interval's value. They are guessed from the data and the rating, and should be what the equipment can do. A value outside its range is bad, and counts nowhere."), fields(asked.filter(({ key }) => topicOf(key) === "range"))),
  ];
}

function control(first, onEdit, onAnswer) {
  const topic = topicOf(first.key);
  const kind = topic === "range" ? rangeField : first.alternatives.length > 0 ? choiceField : textField;
  const { element: entry, show } = kind(first, onEdit, onAnswer);
  const [mark, hint, fault] = [h("span"), h("small"), h("small.fault", { role: "alert" })];
  const channel = topic === "range" && channelOf(first.key);
  const label = channel ? channelName(channel) : LABELS[topic];
  const caption = h("span", {}, label, " ", mark);
  return {
    element: h(topic === "timezone" ? "div.wide" : "div", {}, topic === "range" ? h("fieldset.range", {}, h("legend", {}, caption), entry) : h("label", {}, caption, entry), fault, hint),
    show(question) {
      const [{ state, why }, doubt] = [question, plain(question.doubts)];
      const isDoubtful = state === "guess" && topic !== "range" && (doubt || topic === "timezone");
      show(isUnanswered(question) ? { ...question, value: null } : question);
      fill(mark, isUnanswered(question) ? badge("Needed", "bad") : isDoubtful && badge("Check", "warn"));
      if (channel) fill(hint, channel !== label && channel); // its name ends in its unit
      else fill(hint, state !== "answered" && (why || doubt) && sentence([why, !isUnanswered(question) && doubt].filter(Boolean).join("; ")));
    },
    refuse: (message) => fill(fault, message && sentence(message)),
  };
}

/** A doubt ends by saying what to write in the site file. Here the field is at hand, and the unit has its own. */
const plain = (doubts) => doubts.filter(({ code }) => code !== "no-unit").map(({ message, edit }) => (edit ? `${message}, change this` : message)).join("; ");

function choiceField({ key }, _, onAnswer) {
  const topic = topicOf(key);
  const text = (value) => CHOICES[topic]?.[value] ?? (topic === "measures" ? channelName(value) : ["unit", "clock"].includes(topic) ? value : words(value));
  const element = h("select", { name: key, onchange: () => onAnswer(element.value ? JSON.parse(element.value) : undefined) });
  let known = [];
  const show = ({ value, alternatives, state }) => {
    // In the order in which they were first seen, so that choosing does not shuffle them.
    const offered = [value, ...alternatives].filter((one) => one != null);
    // Units follow the draft's order, which changes with the site's unit system.
    known = topic === "unit" ? offered : [...new Set([...known, ...offered])];
    const listed = topic === "interval_minutes" ? offered.toSorted((a, b) => a - b) : known.filter((one) => offered.includes(one));
    const options = listed.map((one) => h("option", { value: JSON.stringify(one), selected: one === value }, String(text(one))));
    const blank = topic === "private" ? "Public" : ({ answered: "(Take back my answer)", open: "Choose…" }[state] ?? "Not given");
    fill(element, value == null && h("option", { value: "" }, blank), options, state === "answered" && h("option", { value: "" }, blank));
  };
  return { element, show };
}

function textField({ key }, onEdit, onAnswer) {
  const topic = topicOf(key);
  const zones = topic === "timezone" && ["UTC", ...Intl.supportedValuesOf("timeZone")];
  const more = zones ? { list: "zones", placeholder: "Type a city, such as New York" } : NUMBERS.includes(topic) ? { inputmode: "decimal" } : {};
  const entry = input(key, "text", "", { autocomplete: "off", spellcheck: "false", ...more });
  const read = (text) => {
    if (zones) return zones.find((zone) => `/${zone}`.toLowerCase().endsWith(`/${text.toLowerCase().replaceAll(" ", "_")}`)) ?? text;
    if (topic === "missing") return text.split(";").map((part) => asNumber(part.trim()));
    return NUMBERS.includes(topic) ? asNumber(text) : text;
  };
  const isTyping = whenTyped([entry], onEdit, () => {
    const text = entry.value.trim();
    onAnswer(text ? read(text) : topic === "missing" ? [] : undefined);
  }, () => (zones ? zones.includes(entry.value) : entry.value !== ""));
  return {
    element: [entry, zones && h("datalist", { id: "zones" }, zones.map((value) => h("option", { value })))],
    show: ({ value }) => {
      if (!isTyping()) entry.value = [value ?? ""].flat().join("; ");
    },
  };
}

function rangeField(_, onEdit, onAnswer) {
  const entries = ["Lowest", "Highest"].map((name) => h("input", { type: "text", "aria-label": name, placeholder: name }));
  const texts = () => entries.map((entry) => entry.value.trim());
  const isTyping = whenTyped(entries, onEdit, () => onAnswer(texts().some(Boolean) ? texts().map(asNumber) : undefined), () => texts().every(Boolean));
  const show = ({ value }) => {
    if (!isTyping()) for (const [at, entry] of entries.entries()) entry.value = value?.[at] ?? "";
  };
  return { element: h("div", {}, entries[0], " to ", entries[1]), show };
}

/** What is no number goes as it is, for the API to say so. */
const asNumber = (text) => (text !== "" && Number.isFinite(Number(withPoint(text))) ? Number(withPoint(text)) : text);

/** Commits on leaving a field, or after a pause if it `isComplete`. Gives a function that says whether it is being typed in. */
function whenTyped(entries, onEdit, commit, isComplete) {
  let [timer, isPending, wasTyped] = [null, false, false];
  const finish = () => {
    clearTimeout(timer);
    if (isPending) commit();
    isPending = false;
  };
  for (const entry of entries) {
    entry.oninput = () => {
      isPending = wasTyped = true;
      onEdit();
      clearTimeout(timer);
      if (isComplete()) timer = setTimeout(finish, PAUSE_MS);
    };
    entry.onchange = finish;
    entry.onblur = () => {
      wasTyped = false;
      finish();
    };
  }
  return () => wasTyped;
}

// A draft's questions as a form. A field outlives each new draft, so that typing is never interrupted.

import { badge, card, fill, h, input } from "./dom.js";
import { channelName, counted, words } from "./words.js";

const LABELS = {
  name: "Name", id: "Id, as in addresses", timezone: "Time zone", city: "City", state: "State", technology: "Technology",
  rated_kw: "Rated output, kW", metering: "Output is metered", lhv: "Lower heating value, Btu/cf", lhv_gal: "Lower heating value, Btu/gal",
  interval_minutes: "Minutes in an interval", clock: "The logger's clock", marks: "A stamp marks", day_first: "Dates have",
  decimal: "Decimal mark", missing: "These mean no value", hold_minutes: "A value holds for, minutes", read_at: "The meter is read at",
  format: "Pattern of the stamps", measures: "Measures", kind: "Each value is", unit: "Unit",
};
const CHOICES = {
  clock: { local: "Local, with daylight saving", standard: "Standard time all year", utc: "UTC" },
  marks: { start: "The interval's start", end: "The interval's end" },
  day_first: { true: "The day first", false: "The month first" },
  decimal: { ".": "A point: 1.5", ",": "A comma: 1,5" },
  kind: {
    reading: "A rate or level", amount: "The interval's amount", counter: "A running total",
    "net counter": "A total that may fall", "resetting counter": "A total that restarts",
  },
  measures: {
    sold: "Energy sold", other: "Something else", parasitic_kwh: "The plant's own load", generator_fuel_mbtu: "Fuel, as energy",
    relative_humidity_pct: "Humidity",
  },
};
const NUMBERS = ["rated_kw", "lhv", "lhv_gal", "hold_minutes"];
const PAUSE_MS = 700;

const topicOf = (key) => key.split(".").at(-1);
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? "" : "."}`;
/** A draft must name a zone even where the files do not, and that one must not pass for a guess. */
const isUnanswered = ({ key, state, value }) => state === "open" || (key === "timezone" && state === "guess" && value === "UTC");
export const unanswered = (draft) => draft.questions.filter(isUnanswered).map(({ key }) => LABELS[topicOf(key)].toLowerCase().replace("dates have", "order of day and month"));

/** `answers` is changed in place. `onEdit` comes at each keystroke, and `onAnswer` once there is something to ask. */
export function guessForm(answers, onEdit, onAnswer) {
  const element = h("fieldset.guesses", { "aria-label": "The draft's guesses" });
  const controls = new Map();
  let layout;
  const answer = (key) => (value) => {
    if (value === undefined) delete answers[key];
    else answers[key] = value;
    onAnswer();
  };
  const controlFor = (question) => {
    if (!controls.has(question.key)) controls.set(question.key, control(question, onEdit, answer(question.key)));
    return controls.get(question.key);
  };
  return {
    element,
    show(draft) {
      const asked = draft.questions.filter((question) => question.answerable);
      for (const question of asked) controlFor(question).show(question);
      const keys = asked.map(({ key }) => key).join();
      if (keys === layout) return;
      layout = keys;
      const [focused, wasOpen] = [document.activeElement, element.querySelector("details")?.open];
      fill(element, sections(draft, asked, (question) => controlFor(question).element, (key) => answer(key)("other")));
      element.querySelector("details").open = wasOpen;
      if (element.contains(focused)) focused.focus({ preventScroll: true });
    },
    /** Puts each fault beside its field. */
    refuse(faults) {
      for (const [key, one] of controls) one.refuse(faults.find(({ field }) => field === key)?.message);
    },
  };
}

function sections(draft, asked, fieldOf, bringIn) {
  const fields = (questions) => h("div.fields", {}, questions.map(fieldOf));
  const inOrder = (questions) => Object.keys(LABELS).flatMap((topic) => questions.filter(({ key }) => topicOf(key) === topic));
  const under = (start) => asked.filter(({ key }) => key.startsWith(start));
  const sources = Object.keys(draft.settings.sources);
  const ofSource = (name) => {
    const [points, of] = [under(`sources.${name}.points.`), sources.length > 1 ? ` of ${name}` : ""];
    const spare = draft.spare_columns.filter(({ key }) => key.startsWith(`sources.${name}.`));
    const columns = [...Map.groupBy(points, ({ key }) => key.split(".")[3]).values()];
    const isUsed = (own) => own.some(({ key, value }) => topicOf(key) === "measures" && value !== "other");
    return [
      card(`Time stamps${of}`, fields(inOrder(under(`sources.${name}.`).filter((one) => !points.includes(one))))),
      card(`Columns${of}`,
        columns.toSorted((a, b) => isUsed(b) - isUsed(a)).map((own) => h("fieldset.column", {}, h("legend", {}, own[0].column), fields(inOrder(own)))),
        spare.length > 0 && h("label", {}, `${counted(spare.length, "more column")}, left out`,
          h("select", { onchange: ({ target }) => target.value && bringIn(target.value) },
            h("option", { value: "" }, "Bring one in…"), spare.map(({ key, column }) => h("option", { value: key }, column))))),
    ];
  };
  return [
    card("The site", fields(inOrder(asked.filter(({ key }) => !/^(sources|channels)\./.test(key))))),
    sources.map(ofSource),
    h("details.card", {}, h("summary", {}, "Plausible ranges"),
      h("p.soft", {}, "Of one interval's value. A value outside its range is bad, and counts nowhere."), fields(under("channels."))),
  ];
}

function control(first, onEdit, onAnswer) {
  const topic = topicOf(first.key);
  const kind = topic === "range" ? rangeField : first.alternatives.length > 0 ? choiceField : textField;
  const { element: entry, show } = kind(first, onEdit, onAnswer);
  const [mark, hint, fault] = [h("span"), h("small"), h("small.fault", { role: "alert" })];
  const label = topic === "range" ? channelName(first.key.split(".")[1]) : LABELS[topic];
  const caption = h("span", {}, label, " ", mark);
  return {
    element: h("div", {}, topic === "range" ? h("fieldset.range", {}, h("legend", {}, caption), entry) : h("label", {}, caption, entry), fault, hint),
    show(question) {
      const { state, why, doubt } = question;
      const isDoubtful = state === "guess" && topic !== "range" && (doubt || ["name", "timezone"].includes(topic));
      show(isUnanswered(question) ? { ...question, value: null } : question);
      fill(mark, isUnanswered(question) ? badge("Needed", "bad") : isDoubtful && badge("Check", "warn"));
      fill(hint, state !== "answered" && why && sentence([why, !isUnanswered(question) && plain(doubt)].filter(Boolean).join("; ")));
    },
    refuse: (message) => fill(fault, message && sentence(message)),
  };
}

/** A doubt ends by saying what to write in the site file. Here the field is at hand. */
const plain = (doubt) => doubt?.replace(/, (set|call it) [^;]*/g, ", change this").replace("NO UNIT", "no unit");

function choiceField({ key }, _, onAnswer) {
  const topic = topicOf(key);
  const text = (value) => CHOICES[topic]?.[value] ?? (topic === "measures" ? channelName(value) : ["unit", "clock"].includes(topic) ? value : words(value));
  const element = h("select", { name: key, onchange: () => onAnswer(element.value ? JSON.parse(element.value) : undefined) });
  let known = [];
  const show = ({ value, alternatives, state }) => {
    // In the order in which they were first seen, so that choosing does not shuffle them.
    const offered = [value, ...alternatives].filter((one) => one != null);
    known = [...new Set([...known, ...offered])];
    const listed = topic === "interval_minutes" ? offered.toSorted((a, b) => a - b) : known.filter((one) => offered.includes(one));
    const options = listed.map((one) => h("option", { value: JSON.stringify(one), selected: one === value }, String(text(one))));
    const blank = state === "answered" ? "(Take back my answer)" : state === "open" ? "Choose…" : "Not given";
    fill(element, value == null && h("option", { value: "" }, blank), options, state === "answered" && h("option", { value: "" }, blank));
  };
  return { element, show };
}

function textField({ key }, onEdit, onAnswer) {
  const topic = topicOf(key);
  const zones = topic === "timezone" && ["UTC", ...Intl.supportedValuesOf("timeZone")];
  const more = zones ? { list: "zones", placeholder: "Type a city, such as New_York" } : NUMBERS.includes(topic) ? { inputmode: "decimal" } : {};
  const entry = input(key, "text", "", { autocomplete: "off", spellcheck: "false", ...more });
  const read = (text) => (topic === "missing" ? text.split(";").map((part) => asNumber(part.trim())) : NUMBERS.includes(topic) ? asNumber(text) : text);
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
const asNumber = (text) => (text !== "" && Number.isFinite(Number(text)) ? Number(text) : text);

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

// Builds elements. Text only ever goes in as text nodes, so nothing that a user wrote can become markup.

export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const card = (title, ...children) => h("section.card", { "aria-label": title }, h("h2", {}, title), children);
export const badge = (text, tone) => h(tone ? `span.badge.${tone}` : "span.badge", {}, text);
export const empty = (text) => h("p.empty", {}, text);
export const failure = (error) => h("p.notice.bad", { role: "alert" }, error.message);
export const leftOut = (names) => names.length > 0
  && h("p.notice", {}, `This page does not understand ${names.map((name) => `“${name}”`).join(", ")} in the link, and goes on without.`);
export const field = (label, control) => h("label", {}, label, control);
export const input = (name, type, value, more = {}) => (type === "number" ? numberInput(name, value, more) : h("input", { name, type, value, ...more }));

/** Reads a decimal comma. One that could part thousands, as in 1,250, stays, so that the text is no number. */
export const withPoint = (text) => text.trim().replace(/^(?!-?[1-9]\d{0,2},\d{3}$)(-?\d*),(\d+)$/, "$1.$2");

/** A browser's own number field drops a comma as it is typed, which makes 755 of 75,5. So it only judges the text. */
function numberInput(name, value, { min, max, step, ...more }) {
  const judge = h("input", { type: "number", min, max, step });
  // A phone's decimal keypad may have no minus.
  const element = h("input.numeric", { name, type: "text", value, inputmode: min >= 0 && "decimal", autocomplete: "off", ...more });
  const check = () => {
    judge.value = withPoint(element.value);
    const isNoNumber = element.value !== "" && judge.value === "";
    element.setCustomValidity(isNoNumber ? "Enter a number with no mark between thousands, such as 1250 or 1.25." : judge.validationMessage);
  };
  element.addEventListener("input", check);
  check();
  return element;
}

export function select(name, choices, chosen, more = {}) {
  const options = Object.entries(choices).map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("select", { name, ...more }, options);
}

/** `columns` maps each heading to a function of the row. A heading that starts with # is over numbers. */
export function table(columns, rows, whenEmpty) {
  if (!rows.length) return empty(whenEmpty);
  const entries = Object.entries(columns);
  const kind = (heading) => (heading.startsWith("#") ? ".number" : "");
  const head = entries.map(([heading]) => h(`th${kind(heading)}`, { scope: "col" }, heading.replace(/^#/, "")));
  const body = rows.map((row) => h("tr", {}, entries.map(([heading, cell]) => h(`td${kind(heading)}`, { "data-heading": heading.replace(/^#/, "") }, cell(row)))));
  for (const cell of body.flatMap((row) => [...row.cells])) cell.classList.toggle("prose", cell.textContent.length > 100);
  return h(rows.length > 16 ? "div.scroll.long" : "div.scroll", { tabindex: 0 }, h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body)));
}

export function facts(pairs) {
  const known = Object.entries(pairs).filter(([, value]) => value);
  return h("dl.facts", {}, known.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
}

/** Each of `figures` is a label, a value, and perhaps a note. */
export function stats(figures) {
  const one = ([label, value, note]) => h("div", {}, h("dt", {}, label), h("dd", {}, value, note && h("small", {}, note)));
  return h("dl.stats", {}, figures.map(one));
}

/** Shows that it is loading, and then what `load` gives, or why it failed. Only the latest load shows. */
export function region(load, element = h("div")) {
  const waiting = h("p.loading", { role: "status" }, "Loading…");
  const show = (...content) => waiting.parentNode && fill(element, content);
  const retry = h("button", { type: "button", onclick: () => region(load, element) }, "Try again");
  fill(element, waiting);
  load().then(show, (error) => show(failure(error), !(error.status < 500 && ![409, 429].includes(error.status)) && retry));
  return element;
}

async function busy(control, work, report) {
  if (control.hasAttribute("aria-busy")) return;
  control.setAttribute("aria-busy", "true");
  try {
    await work();
  } catch (error) {
    report(error);
  } finally {
    control.removeAttribute("aria-busy");
  }
}

export function button(label, work) {
  const element = h("button", { type: "button" }, label);
  element.onclick = () => busy(element, work, (error) => toast(error.message));
  return element;
}

/** The fields that are filled in, by name. */
export function valuesOf(element) {
  const numbers = [...element.querySelectorAll("input.numeric")].map(({ name }) => name);
  const filled = [...new FormData(element)].filter(([, value]) => value !== "");
  return Object.fromEntries(filled.map(([name, value]) => [name, numbers.includes(name) ? withPoint(value) : value]));
}

/** `submit` gets the filled-in fields, and the value of the button that was pressed. */
export function form(submit, ...children) {
  const errors = h("div");
  const element = h("form", {}, children, errors);
  element.onsubmit = (event) => {
    event.preventDefault();
    const values = valuesOf(element);
    fill(errors);
    for (const control of element.elements) control.removeAttribute("aria-invalid");
    busy(event.submitter ?? element, () => submit(values, event.submitter?.value), (error) => fill(errors, failure(pointed(element, error))));
  };
  return element;
}

/** Marks the fields that the API found fault with, and calls them by their labels. */
function pointed(element, { message, faults = [] }) {
  for (const { field: place } of faults.filter((fault) => !fault.line)) {
    const name = place.replace(/^\[0\]\./, "");
    const control = element.elements.namedItem(name);
    const label = control?.labels?.[0]?.firstChild.textContent;
    if (!label) continue;
    control.setAttribute("aria-invalid", "true");
    message = message.replace(`"${name}"${name === place ? "" : " in entry 1"}`, () => `“${label}”`);
  }
  return { message };
}

let toastTimer;
export function toast(text) {
  const element = fill(document.getElementById("toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(element), 7000);
}

// Keeps what was typed into a form until it is saved. It stays in this browser tab, like the token.

import { h } from "./dom.js";
import { refresh } from "./routing.js";

const PREFIX = "typed:";
const isTick = (control) => ["checkbox", "radio"].includes(control.type);
const slot = (control) => (control.type === "checkbox" ? `${control.name}=${control.value}` : control.name);
const isKept = (control) => control.name && !["password", "file", "submit", "button"].includes(control.type);

/** What is kept under `key`, by the fields' names, or null. */
export const typed = (key) => JSON.parse(sessionStorage.getItem(PREFIX + key));

/** Call it once the form is saved, before the view is drawn again. */
export const forget = (key) => sessionStorage.removeItem(PREFIX + key);

export function forgetAll() {
  for (const name of Object.keys(sessionStorage)) if (name.startsWith(PREFIX)) sessionStorage.removeItem(name);
}

/**
 * Gives `form` back, filled with what was last typed under `key` (such as `${site.id}/log`), and keeps further edits.
 *
 * Only named fields that were edited are kept, and with them the hidden ones: put the version that an edit is based
 * on in a hidden field. Each restored field gets `input` and `change`, so fields that depend on it appear and are
 * filled in turn. A restored form says so, and offers to discard.
 */
export function kept(key, form) {
  const earlier = typed(key);
  if (earlier && restore(form, earlier)) {
    const discard = () => {
      forget(key);
      refresh();
    };
    form.prepend(h("p.notice.kept", {}, "What you typed is kept, and not yet saved. ", h("button", { type: "button", onclick: discard }, "Discard it")));
  }
  form.addEventListener("input", ({ target }) => {
    if (!isKept(target)) return;
    const controls = [target, ...form.querySelectorAll("input[type=hidden][name]")];
    const values = controls.map((control) => [slot(control), control.type === "checkbox" ? control.checked : control.value]);
    sessionStorage.setItem(PREFIX + key, JSON.stringify({ ...typed(key), ...Object.fromEntries(values) }));
  });
  return form;
}

/** Whether anything differed from what the form held. */
function restore(form, values) {
  let differed = false;
  for (const control of form.elements) { // a live list, so it holds the fields that appear on the way
    if (!isKept(control) || !Object.hasOwn(values, slot(control))) continue;
    const value = values[slot(control)];
    const [property, wanted] = isTick(control) ? ["checked", value === true || value === control.value] : ["value", value];
    if (control[property] === wanted) continue;
    control[property] = wanted;
    differed ||= control.type !== "hidden";
    if (control.type === "radio" && !wanted) continue;
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
  }
  return differed;
}

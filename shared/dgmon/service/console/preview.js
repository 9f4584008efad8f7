// Binds Apply to exactly what was previewed.

import { fill, form, h, valuesOf } from "./dom.js";

/**
 * A form of `fields` that is previewed before it is applied.
 *
 * - `request(values)` makes what would be sent, as plain JSON data. It may read state outside the form, and may throw.
 * - `preview(request)` gives what to show of it.
 * - `apply(request)` gets the same frozen request, never the form's later values.
 * - `applyLabel` is text, or a function of the request that is called after `preview`. Without a label there is no Apply.
 *
 * Any edit removes the preview and Apply, also while the preview loads. After a change from outside, such as a new
 * selection, call `outdate(form)`. A failed Apply stays, to be tried again, unless it met a conflict.
 */
export function previewedForm({ request, preview, apply, previewLabel = "Preview", applyLabel }, ...fields) {
  const shown = h("div");
  const asked = () => JSON.stringify(request(valuesOf(element)));
  let bound = null;
  const unbind = () => {
    if (bound) fill(shown, h("p.soft", { role: "status" }, `The form has changed. Press ${previewLabel} again.`));
    bound = null;
  };
  const show = async () => {
    const own = { text: asked() };
    own.request = JSON.parse(own.text, (_, value) => Object.freeze(value));
    bound = own;
    fill(shown, h("p.loading", { role: "status" }, "Working out what would change…"));
    try {
      const content = await preview(own.request);
      const label = typeof applyLabel === "function" ? applyLabel(own.request) : applyLabel;
      if (bound === own) fill(shown, content, label && h("div.row", {}, h("button.primary", { value: "apply" }, label)));
    } catch (error) {
      if (bound !== own) return;
      clear();
      throw error;
    }
  };
  const clear = () => {
    bound = null;
    fill(shown);
  };
  const send = async () => {
    // A script can change a field without an event.
    if (bound?.text !== asked()) return unbind();
    try {
      await apply(bound.request);
      clear();
    } catch (error) {
      if (error.status === 409) clear();
      throw error;
    }
  };
  const previewButton = h("button", { value: "preview" }, previewLabel);
  const element = form((_, step) => (step === "apply" ? send() : show()), fields, h("div.row", {}, previewButton), shown);
  element.addEventListener("input", ({ target }) => shown.contains(target) || outdate(element));
  element.addEventListener("outdated", () => {
    unbind();
    previewButton.removeAttribute("aria-busy"); // the preview that is still loading is no longer awaited
  });
  return element;
}

export const outdate = (element) => element.dispatchEvent(new Event("outdated"));

// Asks before something is done: why and by whom, or just whether.

import { session } from "./api.js";
import { field, form, h, input } from "./dom.js";

/** "Your name", sent as the API's `author`. This tab remembers it until its user signs out. */
export function authorField(required = false) {
  const remember = ({ target }) => sessionStorage.setItem("author", target.value.trim());
  return field("Your name", input("author", "text", sessionStorage.getItem("author"), { required: required && !session.email, maxlength: 500, autocomplete: "name", oninput: remember }));
}

/**
 * Asks for a reason and a name, and calls `act({ reason, author })`, with the values of any further `fields`.
 *
 * `text` says what will happen, as text or elements, and `action` labels the button. If `act` fails, the dialog stays
 * open with the error and what was typed, so put only the request in it. Resolves to whether it was done:
 *
 *     if (await askWhy({ title: "Undo this correction?", text, action: "Undo" }, (why) => call("DELETE", path, why))) …
 */
export function askWhy({ fields, ...question }, act) {
  const reason = field("Reason", input("reason", "text", "", { required: true, maxlength: 2000 }));
  return ask(question, [fields, reason, authorField()], act);
}

/** Resolves to whether `action` was chosen. */
export const confirmed = (question) => ask(question, [], async () => {});

function ask({ title, text, action }, fields, act) {
  let acting = null;
  const submit = async (values) => {
    const work = act(values);
    acting = Promise.resolve(work).then(() => true, () => false);
    await work;
    dialog.close();
  };
  const cancel = () => dialog.close();
  const buttons = h("div.row", {}, h("button", { type: "button", onclick: cancel }, "Cancel"), h("button.primary", {}, action));
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title), h("div", {}, text), form(submit, fields, buttons));
  document.body.append(dialog);
  dialog.showModal();
  addEventListener("hashchange", cancel);
  return new Promise((resolve) => {
    dialog.onclose = () => {
      removeEventListener("hashchange", cancel);
      dialog.remove();
      resolve(acting ?? false); // closing does not call back a request that is under way
    };
  });
}

// Making, listing and revoking tokens.

import { all, call, post, sitePath } from "./api.js";
import { askWhy } from "./dialog.js";
import { button, card, field, fill, form, h, input, region, select, table, toast } from "./dom.js";
import { stepTaken } from "./staging.js";
import { when, words } from "./words.js";

const FLEET = "/v1/tokens";
const ROLES = {
  upload: "Upload: send files, as a logger does",
  edit: "Edit: also correct data and change settings",
  read: "Read: see everything, change nothing",
  fleet: "Read, at every site",
};

export async function tokensTab(site) {
  const own = `${sitePath(site.id)}/tokens`;
  const address = `${location.origin}${sitePath(site.id)}/files`;
  // The page is never drawn anew, since a token that was just made is nowhere else.
  const [made, lists, cards] = [h("div"), h("div"), new Map()];
  const listed = async () => {
    const [ofSite, ofFleet] = await Promise.all([all(own, "tokens"), all(FLEET, "tokens")]);
    return [
      card("Tokens of this site", list(own, ofSite, onRevoke), h("p.soft", {}, "A logger posts its files to ", h("code", {}, address))),
      ofFleet.length > 0 && card("Tokens that read every site", list(FLEET, ofFleet, onRevoke)),
    ];
  };
  const relist = () => {
    region(listed, lists);
    stepTaken();
  };
  const onRevoke = (id) => {
    cards.get(id)?.remove();
    relist();
    holder.focus();
  };
  const make = async ({ role, label }) => {
    const { token_id: id, token } = await post(role === "fleet" ? FLEET : own, { role: role === "fleet" ? "read" : role, label });
    cards.set(id, newToken({ token, role, label, id }, address));
    made.prepend(cards.get(id));
    made.querySelector("input").focus();
    holder.value = "";
    relist();
  };
  const holder = input("label", "text", "", { required: true, maxlength: 200, placeholder: "the logger's modem" });
  return [
    card("Make a token", form(make, h("div.row", {},
      field("Role", select("role", ROLES, "upload")), h("label.grow", {}, "Who or what will hold it", holder), h("button.primary", {}, "Make the token")))),
    made,
    fill(lists, await listed()),
  ];
}

function newToken({ token, role, label, id }, address) {
  return card(`New token ${id}, for ${label}`,
    h("p.notice", { role: "status" }, "Copy it now. It is shown only this once, and cannot be looked up."),
    copyable("Token", token),
    role === "upload" ? [
      copyable("Address to post files to", address),
      h("p.soft", {}, "Give the logger that address, any user name, and the token as its password. Or from a script:"),
      copyable("Command", `curl --fail-with-body -u ":${token}" -F file=@export.csv ${address}`),
    ] : h("p.soft", {}, `Its holder signs in with it at ${location.origin}.`));
}

function copyable(label, text) {
  const shown = h("input.code", { readonly: true, value: text, onfocus: () => shown.select() });
  const copy = button("Copy", async () => {
    shown.select();
    await navigator.clipboard.writeText(text);
    toast("Copied.");
  });
  return h("div.row.copyable", {}, h("label.grow", {}, label, shown), copy);
}

function list(path, tokens, onRevoke) {
  const revoke = (one) => async () => {
    const text = `Whoever holds ${one.label ? `“${one.label}”` : one.token_id} is shut out at once. What they sent or changed stays. This cannot be undone.`;
    if (!(await askWhy({ title: "Revoke this token?", text, action: "Revoke the token" }, (why) => call("DELETE", `${path}/${one.token_id}`, why)))) return;
    toast("The token is revoked.");
    onRevoke(one.token_id);
  };
  return table({
    Holder: (one) => one.label ?? "–", Role: (one) => words(one.role), Id: (one) => h("code", {}, one.token_id),
    Made: (one) => when(one.created_at), Action: (one) => button("Revoke", revoke(one)),
  }, tokens, "There are none yet.");
}

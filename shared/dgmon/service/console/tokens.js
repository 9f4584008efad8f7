// Making, listing and revoking tokens.

import { all, call, post, session, sitePath } from "./api.js";
import { askWhy } from "./dialog.js";
import { badge, button, card, field, fill, form, h, input, region, select, table, toast } from "./dom.js";
import { stepTaken } from "./staging.js";
import { ago, counted, when, words } from "./words.js";

export const ROLES = {
  upload: "Upload: send files, as a logger does",
  edit: "Edit: also correct data and change settings",
  read: "Read: see everything, change nothing",
  manager: "Manager: also promote, grant, close and void",
};

export async function tokensTab(site) {
  const own = `${sitePath(site.id)}/tokens`;
  const address = `${location.origin}${sitePath(site.id)}/files`;
  // The page is never drawn anew, since a token that was just made is nowhere else.
  const [made, lists, cards] = [h("div"), h("div"), new Map()];
  const listed = async () => {
    return card("Tokens of this site", grantTable(await all(own, "tokens"), tokenHolder, (one) => `${own}/${one.token_id}`, onRevoke),
      h("p.soft", {}, "A logger posts its files to ", h("code", {}, address)),
      h("p.soft", {}, "Rights over several sites are under ", h("a", { href: "#/people" }, "People and tokens"), "."));
  };
  const relist = () => {
    region(listed, lists);
    stepTaken();
  };
  const onRevoke = ({ token_id: id }) => {
    cards.get(id)?.remove();
    relist();
    holder.focus();
  };
  const make = async ({ role, label, expires }) => {
    const { token_id: id, token } = await post(own, { role, label, expires });
    cards.set(id, newToken({ token, role, label, id }, address));
    made.prepend(cards.get(id));
    made.querySelector("input").focus();
    holder.value = "";
    relist();
  };
  const holder = input("label", "text", "", { required: true, maxlength: 200, placeholder: "the logger's modem" });
  return [
    card("Make a token", form(make, h("div.row", {},
      field("Role", select("role", ROLES, "upload")), h("label.grow", {}, "Who or what will hold it", holder),
      field("Expires on, in UTC", input("expires", "date", "")), h("button.primary", {}, "Make the token")))),
    made,
    fill(lists, await listed()),
  ];
}

export function newToken({ token, role, label, id }, address) {
  return card(`New token ${id}, for ${label}`,
    h("p.notice", { role: "status" }, "Copy it now. It is shown only this once, and cannot be looked up."),
    copyable("Token", token),
    role === "upload" && address ? [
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

export function scopeText({ sites, programme }) {
  if (sites) return sites.length > 3 ? counted(sites.length, "site") : sites.join(", ");
  return programme ? `Programme ${programme}` : "All sites";
}

export const tokenHolder = (one) => [one.label ?? "–", h("small", {}, one.token_id)];

/** `holder` gives a row's first cell, and `pathOf` the address that revokes it. */
export function grantTable(grants, holder, pathOf, onRevoke) {
  const revoke = (one) => async () => {
    const text = `${one.email ?? `Whoever holds ${one.label ? `“${one.label}”` : one.token_id}`} loses the role ${one.role} (${scopeText(one)}) at once.${one.email && one.email === session.email ? " That is you, so you will be signed out." : ""} What they sent, changed or granted stays. This cannot be undone.`;
    const noun = one.email ? "grant" : "token";
    if (!(await askWhy({ title: `Revoke this ${noun}?`, text, action: `Revoke the ${noun}` }, (why) => call("DELETE", pathOf(one), why)))) return;
    toast(`The ${noun} is revoked.`);
    onRevoke(one);
  };
  const where = (one) => (one.sites?.length > 3 ? h("details", {}, h("summary", {}, scopeText(one)), one.sites.join(", ")) : scopeText(one));
  return table({
    Who: holder,
    Role: (one) => words(one.role),
    Where: where,
    Until: (one) => (one.expires ? [when(one.expires), " ", one.expired && badge("Expired", "warn")] : "No end"),
    "Last used": (one) => (one.last_used_at ? ago(one.last_used_at) : "No use noted"),
    Made: (one) => [when(one.created_at), h("small", {}, `by ${one.created_by}`)],
    ...(pathOf
      ? { Action: (one) => button("Revoke", revoke(one)) }
      : { Revoked: ({ revoked }) => [when(revoked.at), h("small", {}, `by ${revoked.by}${revoked.reason ? `: ${revoked.reason}` : ""}`)] }),
  }, grants, "There are none yet.");
}

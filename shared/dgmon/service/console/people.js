// Who can do what, where and until when: people who sign in, and tokens.

import { all, asAnyone, hasOwnSites, may, noteProgrammes, post, session } from "./api.js";
import { card, field, form, h, input, region, select, toast } from "./dom.js";
import { grantTable, newToken, ROLES, tokenHolder } from "./tokens.js";

export async function peopleView() {
  const [listed, provider] = await Promise.all([all("/v1/sites", "sites", { include_hidden: true, limit: 500 }), asAnyone("GET", "/v1/sign-in").catch(() => ({}))]);
  noteProgrammes(listed);
  // The page is never drawn anew, since a token that was just made is nowhere else.
  const [made, lists] = [h("div"), h("div")];
  const relist = () => region(async () => {
    const every = await Promise.all([all("/v1/people", "people", { with_revoked: true }), all("/v1/tokens", "tokens", { with_site_tokens: true, with_revoked: true })]);
    const [people, tokens] = every.map((grants) => grants.filter((one) => !one.revoked));
    const revoked = every.flat().filter((one) => one.revoked).sort((a, b) => b.revoked.at.localeCompare(a.revoked.at));
    return [
      card("People", grantTable(people, (one) => [one.email, h("small", {}, one.label)], (one) => `/v1/people/${one.grant_id}`, relist)),
      card("Tokens", grantTable(tokens, tokenHolder, (one) => `/v1/tokens/${one.token_id}`, relist)),
      revoked.length > 0 && h("details.card", {}, h("summary", {}, `Revoked (${revoked.length})`), grantTable(revoked, (one) => one.email ?? tokenHolder(one))),
      hasOwnSites() && h("p.soft", {}, "These lists leave out rights that also hold at sites which you do not manage. The admin sees them all."),
    ];
  }, lists);
  const give = async (grant) => {
    if (grant.email) toast(`${(await post("/v1/people", grant)).email} has the role ${grant.role}.`);
    else {
      const { token_id: id, token } = await post("/v1/tokens", grant);
      made.prepend(newToken({ token, role: grant.role, label: grant.label, id }));
      made.querySelector("input").focus();
    }
    relist();
  };
  return [
    h("h1", {}, "People and tokens"),
    provider.client_id === null && h("p.notice", {}, "This stack has no provider to sign in with, so a person's grant waits until it has one. Tokens work."),
    card("Give a role", grantForm(listed.filter((site) => may("manager", site.id)), give)),
    made,
    relist(),
  ];
}

function grantForm(sites, give) {
  const managed = session.grants.filter((grant) => grant.role === "manager");
  const hasAll = session.role === "admin" || managed.some((grant) => !grant.sites && !grant.programme);
  const programmes = [...new Set((hasAll ? sites.map((site) => site.about) : managed).map((one) => one.programme).filter(Boolean))].sort();
  const scopes = { sites: "Chosen sites", ...Object.fromEntries(programmes.map((name) => [`programme:${name}`, `Programme ${name}`])), ...(hasAll && { all: "All sites" }) };
  const chosen = h("fieldset.chosen", {}, h("legend", {}, "Sites"), sites.map((site) => h("label.check", {}, input("sites", "checkbox", site.id), site.name)));
  const email = field("Email address", input("email", "email", "", { required: true, autocomplete: "off" }));
  const label = input("label", "text", "", { maxlength: 200, placeholder: "Such as the firm, or the logger" });
  const onKind = ({ target }) => {
    email.hidden = email.control.disabled = label.required = target.value === "token";
  };
  const onScope = ({ target }) => {
    chosen.hidden = chosen.disabled = target.value !== "sites";
  };
  const submit = async ({ kind: _, scope, ...grant }) => {
    const ids = new FormData(element).getAll("sites");
    if (scope === "sites" && !ids.length) throw new Error("Choose at least one site.");
    await give({ ...grant, sites: scope === "sites" ? ids : null, programme: scope.startsWith("programme:") ? scope.slice("programme:".length) : null });
    email.control.value = label.value = "";
  };
  const ends = managed.map((grant) => grant.expires);
  const latest = ends.length > 0 && ends.every(Boolean) ? ends.sort()[0].slice(0, 10) : "";
  const element = form(submit,
    h("div.row", {},
      field("To", select("kind", { person: "A person who signs in", token: "A token" }, "person", { onchange: onKind })), email, h("label.grow", {}, "Label", label)),
    h("div.row", {},
      field("Role", select("role", ROLES, "read")), field("Where", select("scope", scopes, "sites", { onchange: onScope })),
      field("Expires on, in UTC", input("expires", "date", latest))),
    chosen,
    h("div.row", {}, h("button.primary", {}, "Give the role")));
  return element;
}

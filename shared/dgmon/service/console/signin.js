// Signing in: with a token, or at the stack's provider by OpenID Connect's code flow with PKCE.

import { asAnyone, may, session, signIn } from "./api.js";
import { button, card, empty, failure, form, h, input } from "./dom.js";
import { current, go, href, refresh, signInHref } from "./routing.js";

const encoded = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
const random = () => encoded(crypto.getRandomValues(new Uint8Array(32)));
const redirectUri = () => `${location.origin}/`;
const home = () => href(may("read") ? "/fleet" : session.site ? `/sites/${session.site}/uploads` : "/");
const wanted = (address) => (address?.startsWith("#/") ? address : home());
let trouble = null;

async function leaveFor({ authorization_endpoint: endpoint, client_id: clientId }, comeBackTo) {
  const own = { state: random(), nonce: random(), verifier: random(), comeBackTo };
  sessionStorage.setItem("signing-in", JSON.stringify(own));
  const challenge = encoded(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(own.verifier)));
  const url = new URL(endpoint);
  const asked = {
    response_type: "code", client_id: clientId, redirect_uri: redirectUri(), scope: "openid email",
    state: own.state, nonce: own.nonce, code_challenge: challenge, code_challenge_method: "S256",
  };
  for (const [name, value] of Object.entries(asked)) url.searchParams.set(name, value);
  location.assign(url);
}

/** If the provider has just sent the browser back: opens the session, and takes its answer out of the address. */
export async function finishSigningIn() {
  const answer = new URLSearchParams(location.search);
  if (!answer.has("state")) return;
  const own = JSON.parse(sessionStorage.getItem("signing-in"));
  sessionStorage.removeItem("signing-in");
  history.replaceState(null, "", `/${signInHref(own?.comeBackTo)}`);
  try {
    if (own?.state !== answer.get("state")) throw new Error("This sign-in was not begun in this tab. Try again.");
    if (!answer.has("code")) throw new Error(`The provider did not sign you in: ${answer.get("error_description") ?? answer.get("error")}`);
    const proof = { code: answer.get("code"), code_verifier: own.verifier, redirect_uri: redirectUri(), nonce: own.nonce };
    await signIn((await asAnyone("POST", "/v1/sessions", proof)).token);
    history.replaceState(null, "", `/${wanted(own.comeBackTo)}`);
  } catch (error) {
    trouble = error;
  }
}

/** Says which role a page needs. `roles` are the lowest that will do. */
export function needs(roles, place = "") {
  const names = [...new Set([...roles, ...(roles.includes("manager") ? [] : ["edit", "manager"])])];
  const text = `This page needs the role ${new Intl.ListFormat("en", { type: "disjunction" }).format(names)}${place}, or the admin token. `;
  return session.role === "anyone"
    ? empty([text, h("a", { href: signInHref(location.hash) }, "Sign in"), " to see it."])
    : empty([text, `You are signed in as ${session.name}. Ask a manager for it, or `, h("a", { href: signInHref(location.hash) }, "sign in"), " as someone else."]);
}

export async function signInView(query, role) {
  const isAsked = current().parts[0] !== "sign-in";
  const comeBackTo = isAsked ? location.hash : query.get("then");
  const submit = async ({ token }) => {
    await signIn(token.trim());
    if (isAsked && may("read")) return refresh();
    go(wanted(query.get("then")));
  };
  const token = input("token", "password", "", { required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  const provider = await asAnyone("GET", "/v1/sign-in").catch((error) => ({ error }));
  const shown = trouble ?? provider.error;
  trouble = null;
  return [
    h("h1", {}, "Sign in"),
    shown && failure(shown),
    role && needs([role]),
    provider.client_id && card("Your account",
      h("p.soft", {}, "You get the roles that were granted to your email address."),
      h("div.row", {}, button("Continue with your account", () => leaveFor(provider, comeBackTo)))),
    card("Your token",
      h("p.soft", {}, "The admin token, or any other. It is kept in this tab alone."),
      form(submit, h("div.row", {}, h("label.grow", {}, "Token", token), h("button.primary", {}, "Sign in")))),
  ];
}

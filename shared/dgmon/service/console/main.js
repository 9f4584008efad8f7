// The frame around every view, and which view an address shows.

import { addView } from "./add.js";
import { may, resume, session, signIn, signOut } from "./api.js";
import { button, card, fill, form, h, input, region, toast } from "./dom.js";
import { fleetView } from "./fleet.js";
import { forgetAll } from "./kept.js";
import { loadView } from "./load.js";
import { paymentsView } from "./payments.js";
import { current, go, href, refresh, signInHref } from "./routing.js";
import { searchView } from "./search.js";
import { siteView } from "./site.js";

const main = document.querySelector("main");

async function signInView(query) {
  const submit = async ({ token }) => {
    await signIn(token.trim());
    if (current().parts[0] !== "sign-in" && may("read")) return refresh(); // the page that asked for it
    go(query.get("then")?.startsWith("#/") ? query.get("then") : href(may("read") ? "/fleet" : `/sites/${session.site}/uploads`));
  };
  const token = input("token", "password", "", { required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  return [
    h("h1", {}, "Sign in"),
    card("Your token",
      h("p.soft", {}, "The admin token, or a site's edit, read or upload token. It is kept in this tab alone."),
      form(submit, h("div.row", {}, h("label.grow", {}, "Token", token), h("button.primary", {}, "Sign in")))),
  ];
}

async function view({ parts: [section, ...rest], query }) {
  if (section === "sites" && rest.length) return siteView(decodeURIComponent(rest[0]), rest[1], query);
  if (section === "load") return loadView(query);
  if (section === "fleet") return may("read") ? fleetView() : signInView(query);
  if (section === "payments") return may("admin") ? paymentsView(query) : signInView(query);
  if (section === "add") return may("admin") ? addView() : signInView(query);
  if (section === "sign-in") return signInView(query);
  return section ? [h("h1", {}, "No such page"), h("a", { href: "#/" }, "Find a site")] : searchView(query);
}

function drawHeader(section = "sites") {
  const link = (name, path, text) => h("a", { href: href(path), "aria-current": name === section && "page" }, text);
  const links = [link("sites", "/", "Sites"), link("load", "/load", "Load research"), may("read") && link("fleet", "/fleet", "Fleet health"),
    may("admin") && link("payments", "/payments", "Payment run"), may("admin") && link("add", "/add", "Add a site")];
  fill(document.querySelector("header nav"), links);
  const here = ["sites", "load", "add", "payments"].includes(current().parts[0]) ? location.hash : null;
  const leave = async () => {
    signOut();
    forgetAll(); // the next person at this tab must not read them
    refresh();
  };
  fill(document.getElementById("account"), session.role === "anyone"
    ? h("a", { href: signInHref(here) }, "Sign in")
    : [session.role === "admin" ? "Admin" : `${session.site ?? "All sites"} (${session.role})`, button("Sign out", leave)]);
}

function render(event) {
  const address = current();
  const [scrolled, focused] = [scrollY, document.activeElement?.id];
  drawHeader(address.parts[0]);
  // Keeps the page from jumping while the same view loads again.
  main.style.minHeight = event?.type === "refresh" ? `${main.offsetHeight}px` : "";
  region(async () => {
    const content = await view(address);
    setTimeout(() => {
      document.title = [main.querySelector("h1")?.textContent, "dgmon"].filter(Boolean).join(" · ");
      if (event) (document.getElementById(focused) ?? main).focus({ preventScroll: true });
      if (event?.type === "refresh") scrollTo(0, scrolled);
    });
    return content;
  }, main);
}

function onRevoked() {
  toast("Your token is no longer valid, so you are signed out. What you typed is kept.");
  refresh();
}

await resume();
addEventListener("hashchange", render);
addEventListener("refresh", render);
addEventListener("revoked", onRevoked);
render();

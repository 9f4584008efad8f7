// The site file, with a dry run before it counts.

import { call, get, may, sitePath } from "./api.js";
import { card, field, fill, form, h, input, select, table } from "./dom.js";
import { dryRun } from "./dryrun.js";
import { changed, siteHref } from "./routing.js";
import { when } from "./words.js";

const STAGING_DATA = { "": "Choose, to promote the site", keep: "Keep it", discard: "Discard it (can be undone)" };

export async function settingsTab(site, query) {
  const path = sitePath(site.id);
  const version = Number(query.get("version")) || site.settings_version;
  const [text, { versions }] = await Promise.all([get(`${path}/settings/${version}`), get(`${path}/settings`)]);
  const preview = h("div");
  const submit = async ({ document = "", reason, staging_data: choice }, step) => {
    const file = document.replaceAll("\r\n", "\n");
    if (step === "try") {
      fill(preview, await dryRun(`${path}/dry-runs/settings`, file), h("div.row", {}, h("button.primary", { value: "save" }, "Save settings")));
    } else {
      await call("PUT", path, { reason, staging_data: choice, based_on: site.settings_version }, file);
      await changed(site, "The settings are saved.");
    }
  };
  return [
    card(`Site file, version ${version}`,
      version !== site.settings_version && h("p.notice", {}, "This is an earlier version. Saving it makes it the newest."),
      form(submit,
        h("textarea", { name: "document", rows: 26, spellcheck: "false", "aria-label": "Site file", oninput: () => fill(preview) }, text),
        h("div.row", {},
          h("label.grow", {}, "Reason", input("reason", "text", "", { maxlength: 2000 })),
          site.stage === "staging" && may("admin") && field("The data so far", select("staging_data", STAGING_DATA)),
          h("button", { value: "try" }, "Dry run")),
        preview)),
    card("Versions", table({
      Version: (one) => h("a", { href: siteHref(site.id, "settings", { version: one.version }) }, `Version ${one.version}`),
      When: (one) => when(one.at), Who: (one) => one.by, Why: (one) => one.reason,
    }, versions)),
  ];
}

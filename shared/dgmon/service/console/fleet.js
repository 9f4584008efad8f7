// The fleet's health, worst first.

import { all, call, may, noteProgrammes, post, sitePath } from "./api.js";
import { askWhy } from "./dialog.js";
import { badge, button, card, field, h, input, stats, table, toast } from "./dom.js";
import { owedMail } from "./mail.js";
import { refresh, siteHref } from "./routing.js";
import { noSites } from "./search.js";
import { ago, DAY_S, marks, sentence, share, wallS, wallText, when, words } from "./words.js";

export async function fleetView() {
  const [alarms, listed] = await Promise.all([all("/v1/alarms", "alarms"), all("/v1/sites", "sites", { include_hidden: true, limit: 500 })]);
  noteProgrammes(listed);
  const sites = listed.filter((site) => may("read", site.id));
  if (!sites.length) return [h("h1", {}, "Fleet health"), noSites()];
  const own = Map.groupBy(alarms, (alarm) => alarm.site);
  const ranks = new Map([...own.keys()].map((id, rank) => [id, rank]));
  const rank = (site) => ranks.get(site.id) ?? ranks.size + (site.derived.coverage.generator_kwh ?? 1);
  return [
    h("h1", {}, "Fleet health"),
    stats([["Sites", sites.length], ["Sites with alarms", own.size], ["Open alarms", alarms.length]]),
    card("Open alarms", table({
      Alarm: kind,
      Site: (alarm) => [h("a", { href: siteHref(alarm.site) }, alarm.site_name), h("small", {}, alarm.source ? `source ${alarm.source}` : alarm.instrument)],
      Since: (alarm) => [when(alarm.since), h("small", {}, ago(alarm.since))],
      What: (alarm) => [sentence(alarm.message), " ", h("a", { href: evidence(alarm) }, "Look into it")],
      "#Reminders": snooze,
    }, alarms, "No alarm is open.")),
    card("Sites, worst first", table({
      Site: (site) => [h("a", { href: siteHref(site.id) }, site.name), " ", marks(site)],
      State: (site) => own.get(site.id)?.map(kind) ?? badge("No alarm", "good"),
      "The plant's last good hour": ({ derived: { last_good_hour: hour } }) => (hour ? [when(hour), h("small", {}, ago(hour))] : "None yet"),
      "#Good energy data": (site) => (site.derived.coverage.generator_kwh == null ? "–" : share(site.derived.coverage.generator_kwh)),
    }, sites.sort((a, b) => rank(a) - rank(b)))),
    may("manager") && card("Undelivered reports", owedMail(sites.filter((site) => may("manager", site.id)))),
  ];
}

const kind = (alarm) => badge(words(alarm.kind), ["no-data", "blank", "frozen"].includes(alarm.kind) ? "bad" : "warn");

function evidence(alarm) {
  if (alarm.kind === "rejected" || alarm.kind === "no-data") return siteHref(alarm.site, "uploads");
  if (alarm.kind === "anomaly") return siteHref(alarm.site, "anomalies");
  if (alarm.kind === "calibration-due") return siteHref(alarm.site, "settings");
  return siteHref(alarm.site, "data", { channel: alarm.channels[0], start: wallText(wallS(alarm.since) - 3 * DAY_S), from: alarm.since.slice(0, 16) });
}

function snooze(alarm) {
  const path = `${sitePath(alarm.site)}/alarms/${alarm.alarm_id}/snooze`;
  const ask = async (question, act, news) => {
    const text = [h("p", {}, `${alarm.site_name}: ${alarm.message}`), h("p.soft", {}, question.text)];
    if (!(await askWhy({ ...question, text }, act))) return;
    toast(news);
    refresh();
  };
  const begin = () => ask(
    {
      title: "Snooze this alarm?", text: "Its reminders stop. It stays listed, and its end is still mailed.", action: "Snooze the alarm",
      fields: field("For how many days", input("days", "number", 14, { required: true, min: 1, max: 366 })),
    },
    ({ days, ...why }) => post(path, { ...why, until: new Date(Date.now() + days * DAY_S * 1000).toISOString() }), "The alarm is snoozed.");
  const end = () => ask({ title: "End this snooze?", text: "Its reminders begin again.", action: "End the snooze" }, (why) => call("DELETE", path, why), "The snooze is ended.");
  const mayEdit = may("edit", alarm.site);
  if (!alarm.snoozed_until) return mayEdit ? button("Snooze…", begin) : "On";
  return [mayEdit && button("Wake…", end), h("small", {}, "snoozed until ", when(alarm.snoozed_until.slice(0, 10)))];
}

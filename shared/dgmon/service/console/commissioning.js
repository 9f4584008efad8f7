// The commissioning check, failures first, and then what could not be judged.

import { get, sitePath } from "./api.js";
import { badge, card, h, table } from "./dom.js";
import { siteHref } from "./routing.js";
import { chartAround, spanOf } from "./spans.js";
import { channelName, sentence, when, words } from "./words.js";

const TONES = { failed: "bad", passed: "good", "not-applicable": null };

export async function commissioningTab(site) {
  const { checks, start, end, suspects } = await get(`${sitePath(site.id)}/commissioning`);
  const having = (status) => checks.filter((one) => one.status === status);
  // The likeliest cause opens, with the channel that it was held against beside it.
  const where = ({ channels, worst }) => [...Map.groupBy(worst.slice(0, 3), (one) => one.suspect ?? channels[0])].map(([channel, stretches]) => [
    channel && channelName(channel),
    stretches.map((one) => h("a.stretch", {
      href: siteHref(site.id, "data", { channel, second: channels.find((other) => other !== channel), ...chartAround(spanOf(one)) }),
    }, when(one.start))),
  ]);
  const columns = {
    Result: (one) => (one.unjudged ? badge("Could not judge", "warn") : badge(words(one.status), TONES[one.status])),
    Check: (one) => [words(one.check), h("small", {}, one.subject.replace(/[\w.]+/g, (word) => (one.channels.includes(word) || word === one.subject ? channelName(word) : word)))],
    Finding: (one) => sentence(one.reason),
  };
  const [failed, unjudged] = [having("failed"), checks.filter((one) => one.unjudged)];
  const others = [...having("passed"), ...having("not-applicable").filter((one) => !one.unjudged)];
  return [
    card("Commissioning check",
      start && h("p.soft", {}, when(start), " up to ", when(end), `: ${failed.length} of ${checks.length} checks ${failed.length === 1 ? "fails" : "fail"}${unjudged.length ? `, and ${unjudged.length} could not judge` : ""}.`),
      suspects.length > 0 && h("p.notice", {}, `Look first at: ${suspects.slice(0, 3).map(channelName).join(", then ")}.`),
      table({ ...columns, "Where to look": where }, failed, checks.length ? "No check fails." : "There is nothing to check yet.")),
    unjudged.length > 0 && card("Checks that could not judge",
      h("p.soft", {}, "These have not passed. Most need more days of data, or a look at the plant."), table(columns, unjudged)),
    others.length > 0 && card(failed.length + unjudged.length ? "The other checks" : "The checks", table(columns, others)),
  ];
}

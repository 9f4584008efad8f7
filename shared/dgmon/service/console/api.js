// The documented API, and the token, which lives only as long as the tab.

export const session = { role: "anyone", site: null, name: "anyone" };
const HOLDERS = { read: ["read", "edit", "admin"], upload: ["upload", "edit", "admin"], edit: ["edit", "admin"], admin: ["admin"] };

/** Ask for "read" before showing what editors see, and for "edit" before offering a change. A token without a site holds at all. */
export function may(role, siteId) {
  const holdsHere = !session.site || !siteId || session.site === siteId;
  return role === "anyone" || (holdsHere && HOLDERS[role].includes(session.role));
}

export async function signIn(token = sessionStorage.getItem("token")) {
  if (token) sessionStorage.setItem("token", token);
  else sessionStorage.removeItem("token");
  try {
    Object.assign(session, await get("/v1/me"));
  } catch (error) {
    sessionStorage.removeItem("token");
    throw error;
  }
}

export function withQuery(path, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
  const text = new URLSearchParams(pairs.filter(([, value]) => value != null && value !== "")).toString();
  return text ? `${path}?${text.replaceAll("%3A", ":").replaceAll("%2C", ",")}` : path;
}

export const sitePath = (id) => `/v1/sites/${encodeURIComponent(id)}`;

/** A body of text goes as it is, and any other as JSON. An error has the `status`, and `faults` with field, message and line. */
export async function call(method, path, query, body) {
  const token = sessionStorage.getItem("token");
  const answer = await fetch(withQuery(path, query), {
    method,
    cache: "no-cache",
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    body: body === undefined || typeof body === "string" ? body : JSON.stringify(body),
  }).catch(() => Promise.reject(new Error("The service cannot be reached. Check your connection.")));
  const isJson = answer.status !== 204 && answer.headers.get("Content-Type")?.includes("json");
  const content = await (isJson ? answer.json() : answer.text());
  if (answer.ok) return content;
  const detail = content.detail ?? `The service answered with status ${answer.status}.`;
  throw Object.assign(new Error(detail), { status: answer.status, faults: content.errors ?? [] });
}

export const get = (path, query) => call("GET", path, query);
export const post = (path, body, query) => call("POST", path, query, body);

/** Only the query of `next` is used, so the token goes to no other address. */
export const nextQuery = (page) => page.next && Object.fromEntries(new URL(page.next).searchParams);

export async function all(path, name, query) {
  const page = await get(path, query);
  return page.next ? [...page[name], ...(await all(path, name, nextQuery(page)))] : page[name];
}

/** Gives the last answer, which after two minutes may still not be done. */
export async function until(ask, isDone) {
  for (let waitedMs = 0, pauseMs = 200; ; waitedMs += pauseMs, pauseMs = Math.min(pauseMs * 1.4, 3000)) {
    const answer = await ask();
    if (isDone(answer) || waitedMs > 120_000) return answer;
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
}

export async function openLink(path, query) {
  location.assign((await get(path, { ...query, redirect: false })).url);
}

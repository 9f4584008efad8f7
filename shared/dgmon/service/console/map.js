// The sites on a map. Leaflet and the outlines are loaded only here, and there are no tiles.

import { get, sitePath } from "./api.js";
import { fill, h, region } from "./dom.js";
import { tinted } from "./monthly.js";
import { siteHref } from "./routing.js";
import { compareTick } from "./shortlist.js";
import { counted, marks, number, place, technologies, words } from "./words.js";

const COLOURS = {
  "internal-combustion-engine": "#1f6f8b", microturbine: "#6a3fa0", "gas-turbine": "#b3261e", "solar-pv": "#a35f00",
  wind: "#2e7d4f", "fuel-cell": "#b0287a", "steam-turbine": "#6b4a2b", battery: "#2848c8",
};
const UNITED_STATES = [[25, -124], [49, -67]];
const [FITTED_ZOOM, MOST_ZOOM] = [7, 13];
const APART_PX = 34;

/** Of a group such as "battery; solar-pv", or null for the sites that state none. */
export const technologyName = (group) => group?.split("; ").map(words).join(" + ") ?? "Not stated";
export const technologyColour = (group) => COLOURS[group?.split("; ")[0]] ?? "#566470";

let loading;

function library() {
  // As it loads, Leaflet tests the browser by parsing this one text. The page's policy goes on refusing any other.
  if (!window.trustedTypes?.defaultPolicy) window.trustedTypes?.createPolicy("default", { createHTML: (text) => (text === "<svg/>" ? text : null) });
  const styles = () => new Promise((onload, onerror) => document.head.prepend(h("link", { rel: "stylesheet", href: new URL("./leaflet.css", import.meta.url), onload, onerror })));
  loading ??= Promise.all([fetch(new URL("./outlines.json", import.meta.url)).then((answer) => answer.json()), import("./leaflet.js"), styles()]).catch(() => {
    loading = null;
    throw new Error("The map could not be loaded. The list has the same sites.");
  });
  return loading;
}

/** Gives the `element`, and `show(sites)` for those of GET /v1/map. `searchArea` gets a search's limits on latitude and longitude, and whether to go on to the list. */
export function siteMap(searchArea) {
  const surface = h("div.map", { role: "group", "aria-label": "Map. The arrow keys move it, and plus and minus zoom." });
  const [key, note] = [h("p.key"), h("p.soft")];
  let [map, pins, groupsAt] = [null, new Map(), null];
  const searchIn = (bounds, toList) => {
    const edge = (degrees, round) => round(Math.min(Math.max(degrees, -180), 180) * 1e4) / 1e4;
    searchArea({
      min_latitude: edge(bounds.getSouth(), Math.floor), max_latitude: edge(bounds.getNorth(), Math.ceil),
      min_longitude: edge(bounds.getWest(), Math.floor), max_longitude: edge(bounds.getEast(), Math.ceil),
    }, toList);
  };
  const choose = (group, control) => {
    if (group.length === 1) return openCard(map, group[0], control);
    const bounds = L.latLngBounds(group.map(position));
    // Sites at one address never come apart, so they are listed.
    if (grouped(map, group, MOST_ZOOM).length === 1) return searchIn(bounds, true);
    surface.focus({ preventScroll: true });
    map.setView(bounds.getCenter(), Math.max(map.getBoundsZoom(bounds, false, [2 * APART_PX, 2 * APART_PX]), map.getZoom() + 1));
  };
  // Only what is in view is in the page, and a pin that stays keeps the focus.
  const drawPins = () => {
    const view = map.getBounds();
    const wanted = new Set(groupsAt?.(map.getZoom()).filter(([first]) => view.contains(position(first))));
    for (const [group, marker] of pins) if (!wanted.has(group)) marker.remove();
    pins = new Map([...wanted].map((group) => [group, pins.get(group) ?? pin(group, choose).addTo(map)]));
  };
  const show = async (sites) => {
    const [outlines] = await library();
    map ??= started(surface, outlines).on("moveend", drawPins);
    const placed = sites.filter((site) => site.latitude != null && site.longitude != null).sort((a, b) => b.latitude - a.latitude);
    const byZoom = {};
    groupsAt = (zoom) => {
      byZoom[zoom] ??= grouped(map, placed, zoom);
      return byZoom[zoom];
    };
    map.closePopup().invalidateSize().fitBounds(placed.length ? placed.map(position) : UNITED_STATES, { maxZoom: FITTED_ZOOM, padding: [24, 24], animate: false });
    drawPins();
    const kinds = [...new Set(placed.map((site) => site.technology ?? null))].sort();
    fill(key, kinds.map((kind) => h("span", {}, tinted(h("i"), technologyColour(kind)), technologyName(kind))));
    fill(note, placed.length < sites.length && `Not on the map, for lack of a place: ${counted(sites.length - placed.length, "site")}. `, "Outlines: Natural Earth. Map: Leaflet.");
  };
  const control = (text, onclick, more) => h("button", { type: "button", onclick: () => map && onclick(), ...more }, text);
  const controls = h("div.row", {},
    h("div.group", {}, control("+", () => map.zoomIn(), { "aria-label": "Zoom in" }), control("−", () => map.zoomOut(), { "aria-label": "Zoom out" })),
    control("Search this area", () => searchIn(map.getBounds()), { id: "search-area" }));
  return { controls, element: [surface, key, note], show };
}

const position = (site) => [site.latitude, site.longitude];

function started(surface, { land, lakes, countries, states }) {
  // Leaflet's own controls are written as markup, which the page's policy refuses.
  const map = L.map(surface, {
    zoomControl: false, attributionControl: false, scrollWheelZoom: false, trackResize: false, preferCanvas: true, zoomAnimation: false, fadeAnimation: false,
    zoomSnap: 0.25, minZoom: 0, maxZoom: MOST_ZOOM, maxBounds: [[-80, -220], [88, 220]],
  }).fitBounds(UNITED_STATES);
  const shape = { interactive: false, color: "#9aa7b1", weight: 1, fillOpacity: 1 };
  L.polygon(land, { ...shape, fillColor: "#fbfaf6" }).addTo(map);
  L.polyline(states, { ...shape, color: "#c3ccd3" }).addTo(map);
  L.polygon(lakes, { ...shape, fillColor: "#dcebf2" }).addTo(map);
  L.polyline(countries, shape).addTo(map);
  // The wheel scrolls the page, until the map is clicked.
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  const observer = new ResizeObserver(() => {
    if (surface.isConnected) return map.invalidateSize();
    observer.disconnect();
    map.remove();
  });
  observer.observe(surface);
  return map;
}

/** A site joins the first one that lies within a pin's width of it. So no two pins overlap, and the work grows only with the sites. */
function grouped(map, sites, zoom) {
  const cells = new Map();
  const steps = [0, -1, 1].flatMap((across) => [0, -1, 1].map((down) => across * 1e6 + down));
  for (const site of sites) {
    const at = map.project(position(site), zoom);
    const cell = Math.floor(at.x / APART_PX) * 1e6 + Math.floor(at.y / APART_PX);
    const near = steps.map((step) => cells.get(cell + step)).find((other) => other && Math.max(Math.abs(other.at.x - at.x), Math.abs(other.at.y - at.y)) < APART_PX);
    if (near) near.sites.push(site);
    else cells.set(cell, { at, sites: [site] });
  }
  return [...cells.values()].map((group) => group.sites);
}

function pin(group, choose) {
  const [first] = group;
  const label = group.length > 1 ? `${counted(group.length, "site")} here` : [first.name, technologyName(first.technology), first.kw && number(first.kw, "kW")].filter(Boolean).join(", ");
  const count = group.length < 1000 ? group.length : `${Math.floor(group.length / 1000)}k`;
  const control = h(group.length > 1 ? "button.pin.many" : "button.pin", { type: "button", title: label, "aria-label": label, onclick: () => choose(group, control) }, group.length > 1 && count);
  tinted(control, group.every((site) => site.technology === first.technology) ? technologyColour(first.technology) : "#14303d");
  L.DomEvent.disableClickPropagation(control);
  return L.marker(position(first), { icon: L.divIcon({ html: control, className: "", iconSize: [30, 30] }), keyboard: false, interactive: false });
}

function openCard(map, { id, name, ...spot }, opener) {
  const close = () => {
    map.closePopup();
    (opener.isConnected ? opener : map.getContainer()).focus({ preventScroll: true });
  };
  const described = region(async () => {
    const site = await get(sitePath(id));
    setTimeout(() => popup.update() && element.focus({ preventScroll: true }));
    return [
      h("a", { href: siteHref(id) }, site.name),
      h("div", {}, [technologies(site.about), site.rated_kw && number(site.rated_kw, "kW"), place(site.about)].filter(Boolean).join(" · ")),
      h("div", {}, marks(site)),
      h("label.check", {}, compareTick(site), "Compare"),
    ];
  });
  const element = h("div", { role: "dialog", "aria-label": name, tabindex: -1, onkeydown: ({ key }) => key === "Escape" && close() },
    described, h("button", { type: "button", onclick: close }, "Close"));
  const popup = L.popup({ closeButton: false, minWidth: 210, maxWidth: 240, offset: [0, -4] }).setLatLng(position(spot)).setContent(element).openOn(map);
}

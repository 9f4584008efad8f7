// Lets a picture's values be read one by one, with a pointer or the arrow keys.

import { fill, h } from "./dom.js";

/**
 * `picture` has `count` values. `describe(at)` puts one in words, `mark(at)` points at it or with null at none, and
 * `choose(at)` is what Enter does. `strides` are how far the keys move across and down. Shift and a key call
 * `extend(anchor, at)`. `hints` are for a mouse and for a finger.
 * Gives the elements, and `point(at)` for the picture's own pointer events.
 */
export function readable(picture, { label, count, describe, mark, choose, extend, hints, strides = [1, 0] }) {
  const text = h("p.reading", { "aria-hidden": "true" });
  let [at, anchor] = [count - 1, null];
  const element = h("div.readable", { tabindex: 0, role: "slider", "aria-label": label, "aria-valuemin": 0, "aria-valuemax": count - 1 }, picture);
  const point = (index) => {
    if (index != null) at = Math.min(Math.max(index, 0), count - 1);
    element.setAttribute("aria-valuenow", at);
    element.setAttribute("aria-valuetext", describe(at));
    fill(text, index == null ? h("span.soft", {}, hints[Number(matchMedia("(hover: none)").matches)]) : describe(at));
    mark(index == null ? null : at);
  };
  const [across, down] = strides;
  const page = across * Math.ceil(count / across / 14);
  const moves = { ArrowLeft: -across, ArrowRight: across, ArrowUp: -down, ArrowDown: down, PageUp: -page, PageDown: page, Home: -count, End: count };
  element.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter") choose?.(at);
    else if (moves[event.key]) {
      anchor = event.shiftKey ? (anchor ?? at) : null;
      point(at + moves[event.key]);
      if (anchor != null) extend?.(anchor, at);
    } else return;
    event.preventDefault();
  });
  element.addEventListener("focus", () => point(at));
  element.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && element !== document.activeElement && point(null));
  element.addEventListener("blur", () => point(null));
  claimSideways(element);
  point(null);
  return { element: [element, text], point };
}

/** The browser takes a swipe for a fling even where nothing scrolls, and would spend the next tap on stopping it. */
function claimSideways(element) {
  let [start, isSideways] = [null, null];
  element.addEventListener("touchstart", ({ touches }) => {
    [start, isSideways] = [touches[0], null];
  }, { passive: true });
  element.addEventListener("touchmove", (event) => {
    const [now, second] = event.touches;
    isSideways ??= !second && Math.abs(now.clientX - start.clientX) > Math.abs(now.clientY - start.clientY);
    if (isSideways && event.cancelable) event.preventDefault();
  }, { passive: false });
}

/** Where a pointer's event lies in an element, from 0 to just under 1, across and down. */
export function placeIn(element, { clientX, clientY }) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height].map((part) => Math.min(Math.max(part, 0), 0.999999));
}

/** A pointer reads the value under it, and a click chooses it. A finger's first tap only reads, since it cannot hover. */
export function follow(element, indexAt, point, choose, targetOf = (at) => at) {
  let [tapped, isTouch] = [null, false];
  const read = (event) => {
    isTouch = event.pointerType === "touch";
    point(indexAt(placeIn(element, event)));
  };
  element.addEventListener("pointermove", read);
  element.addEventListener("pointerdown", read);
  element.addEventListener("click", (event) => {
    const at = indexAt(placeIn(element, event));
    if (!isTouch || tapped === targetOf(at)) choose(at);
    tapped = targetOf(at);
  });
}

/** Sets sizes in per cent. The content security policy allows no style attribute. */
export function placed(element, shares) {
  for (const [side, part] of Object.entries(shares)) element.style[side] = `${100 * part}%`;
  return element;
}

// Lists what is wrong with the page, by those rules of WCAG 2.2 AA that a program can check.
(() => {
  const faults = new Set();
  const all = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
  const fault = (e, what) => faults.add(`${what}: ${e.outerHTML.slice(0, 110)}`);

  const colour = (text) => text.match(/[\d.]+/g).map(Number);
  const over = ([r, g, b, a = 1], below) => [r, g, b].map((c, i) => a * c + (1 - a) * below[i]);
  const backdrop = (e) => (e ? over(colour(getComputedStyle(e).backgroundColor), backdrop(e.parentElement)) : [255, 255, 255]);
  const linear = (c) => (c <= 10.31 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4);
  const luminance = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const contrast = (a, b) => Math.max(luminance(a) / luminance(b), luminance(b) / luminance(a));

  for (const e of all("body *:not(svg *, :disabled, option)")) {
    if (![...e.childNodes].some((n) => n.nodeType === Node.TEXT_NODE && n.data.trim())) continue;
    const style = getComputedStyle(e);
    const large = Number.parseFloat(style.fontSize) >= (style.fontWeight >= 700 ? 18.66 : 24);
    const ratio = contrast(over(colour(style.color), backdrop(e)), backdrop(e));
    if (ratio < (large ? 3 : 4.5)) fault(e, `contrast of ${ratio.toFixed(2)}`);
  }
  for (const e of all("input, select, textarea, button, a, summary, svg[role=img]")) {
    const text = e.matches("button, a, summary") ? e.textContent : e.labels?.[0]?.textContent;
    if (!(e.ariaLabel || text?.trim() || e.hasAttribute("aria-labelledby"))) fault(e, "no name");
    if (e.matches("a:not([href])") || e.tabIndex > 0) fault(e, "out of the keyboard's order");
    const box = e.getBoundingClientRect();
    if (e.matches("button, select") && Math.min(box.width, box.height) < 24) fault(e, "a target under 24 px");
  }
  for (const e of all("[aria-describedby], [aria-labelledby]")) {
    const ids = e.getAttribute("aria-describedby") ?? e.getAttribute("aria-labelledby");
    if (!ids.split(" ").every((id) => document.getElementById(id))) fault(e, "names a missing id");
  }
  for (const e of all("[id]")) if (document.getElementById(e.id) !== e) fault(e, "a repeated id");
  for (const e of all("[style]")) if (e.style.length === 0) fault(e, "a style that the content policy blocks");
  if (all("h1").length !== 1) faults.add("the page needs exactly one h1");
  if (document.documentElement.scrollWidth > innerWidth) faults.add("the page scrolls sideways");
  for (const { name, responseStatus, initiatorType } of performance.getEntriesByType("resource")) {
    if (!name.startsWith(`${location.origin}/`)) faults.add(`loads from elsewhere: ${name}`);
    if (responseStatus >= 400 && ["link", "script"].includes(initiatorType)) faults.add(`cannot load ${name}`);
  }
  return [...faults];
})();

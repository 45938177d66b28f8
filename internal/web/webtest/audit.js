// Lists what is wrong with the page: all that axe-core finds, and a few things at which it does not look.
// With runOnly, axe-core tries only those rules.
(async (runOnly) => {
  const faults = new Set();
  const all = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
  const fault = (e, what) => faults.add(`${what}: ${e.outerHTML.slice(0, 110)}`);

  // Its default rules are WCAG 2.1 AA and its best practices. The size of targets completes WCAG 2.2 AA.
  const rules = { "target-size": { enabled: true } };
  const { violations } = await axe.run({ runOnly, rules, resultTypes: ["violations"], preload: false });
  for (const { id, nodes } of violations) {
    for (const { html, failureSummary } of nodes) faults.add(`${id}: ${html.slice(0, 110)} ${failureSummary.replace(/\s+/g, " ")}`);
  }

  for (const e of all("a:not([href])")) fault(e, "out of the keyboard's order");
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
})

// Runs in the browser, and returns an inspection: see browser_test.go.
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const faults = [];

  for (const e of all("script, img, link, iframe, [src], [href], [onerror]")) faults.push(`there is a live <${e.localName}>`);
  if (performance.getEntriesByType("resource").length > 0) faults.push("the page loads something");
  if (/NaN|Inf\b|ZgotmplZ/.test(document.body.innerHTML)) faults.push("a value is malformed");

  for (const page of all(".page")) {
    const edge = box(page);
    const outside = all("*", page).find((e) => box(e).width > 0 && (box(e).right > edge.right + 1 || box(e).left < edge.left - 1));
    if (outside) faults.push(`<${outside.localName}> "${outside.textContent.slice(0, 30)}" sticks out of the page`);
  }

  // A text's box is taller than its letters, hence the slack.
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5;
  for (const drawing of all(".bar, .chart")) {
    const texts = all("text", drawing).map((e) => ({ words: e.textContent, at: box(e) }));
    texts.forEach((text, i) => {
      const other = texts.slice(i + 1).find((next) => overlap(text.at, next.at));
      if (other) faults.push(`"${text.words}" runs into "${other.words}"`);
    });
  }

  const first = document.querySelector(".run .bar");
  return {
    Text: document.body.innerText,
    Runs: all(".run .bar").length,
    Columns: all(".chart rect").length,
    Shares: first ? all(".piece", first).map((piece) => box(piece).width / box(first.querySelector(".roll")).width) : [],
    Faults: faults,
  };
})();

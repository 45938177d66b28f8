// Keeps the parts of the page that are marked data-live up to date.
const control = document.getElementById("refreshing");
const shortestPause = 2000;

async function refresh() {
  const response = await fetch(location.href);
  if (response.status === 401) return location.reload(); // signed out elsewhere, or removed
  if (!response.ok) throw new Error(await response.text());
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of document.querySelectorAll("[data-live]")) {
    const successor = fresh.getElementById(part.id);
    // A row must not move away from under the keyboard.
    if (successor && !part.isEqualNode(successor) && !part.contains(document.activeElement)) part.replaceWith(successor);
  }
}

async function keepFresh() {
  const began = performance.now();
  if (control.querySelector("input").checked && !document.hidden) {
    const status = control.querySelector("[role=status]");
    const fault = await refresh().then(() => "", () => "The page cannot be updated just now, so it may be out of date.");
    if (status.textContent !== fault) status.textContent = fault;
  }
  // A server that is slow, as under a long backlog, is asked less often.
  setTimeout(keepFresh, Math.max(shortestPause, 10 * (performance.now() - began)));
}

if (control) {
  control.hidden = false;
  setTimeout(keepFresh, shortestPause);
}

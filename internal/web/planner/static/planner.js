// The pages work as plain forms. This sends them without leaving the page, so
// that the focus and the scroll stay, and keeps a running search up to date.
const byId = (id) => document.getElementById(id);
let busy = false;
let turn = 0; // an answer to an earlier request is dropped
let timer;

function complain(text) {
  byId("refusal").hidden = !text;
  byId("refusal").firstChild.textContent = text;
}

// swap shows a newer page. A refresh replaces only the live part, if both have it.
function swap(page, isRefresh, nextId) {
  const same = byId("desk").dataset.refresh === page.getElementById("desk").dataset.refresh;
  const part = isRefresh && same && byId("live") && page.getElementById("live") ? "live" : "desk";
  const old = byId(part);
  const hadFocus = old.contains(document.activeElement);
  const focusId = nextId ?? document.activeElement.id;
  const height = (id) => byId(id)?.getBoundingClientRect().top;
  const anchor = old.querySelector(".pattern:focus-within")?.id;
  const before = height(anchor);
  const opened = [...old.querySelectorAll("details[open]")].map((e) => e.id);
  const scrolled = [...old.querySelectorAll(".scroll[id]")].map((e) => [e.id, e.scrollLeft, e.scrollTop]);
  old.replaceWith(page.getElementById(part));
  for (const id of opened) byId(id)?.setAttribute("open", "");
  for (const [id, left, top] of scrolled) byId(id)?.scrollTo(left, top);
  scrollBy(0, height(anchor) - before || 0); // a notice above must not move the pattern that is being edited
  if (hadFocus) {
    const target = focusId && byId(focusId);
    (target || byId("main")).focus({ preventScroll: !target });
  }
  const news = document.querySelector("[data-say]")?.textContent ?? "";
  if (byId("said").textContent !== news) byId("said").textContent = news;
}

async function load(address, { body, isRefresh, nextId } = {}) {
  const mine = ++turn;
  clearTimeout(timer);
  busy = !isRefresh;
  document.body.ariaBusy = busy;
  try {
    const response = await fetch(address, body && { method: "POST", body });
    const text = await response.text();
    if (mine !== turn) return;
    const [from, to] = [new URL(location), new URL(response.url)];
    if (response.status === 401) return location.reload();
    if (!response.ok) {
      // After a refusal the page may be out of date. A start form has nothing to update, and would lose its text.
      if (body && response.status < 500 && from.pathname !== "/") await load(from);
      return complain(text);
    }
    if (from.pathname !== to.pathname) return location.assign(to);
    complain("");
    swap(new DOMParser().parseFromString(text, "text/html"), isRefresh, nextId);
    history.replaceState(null, "", to);
  } catch {
    complain("Deckle does not answer. Nothing on this page is lost: try again shortly.");
  } finally {
    if (mine === turn) {
      busy = false;
      document.body.ariaBusy = busy;
      refreshLater();
    }
  }
}

function refreshLater() {
  const seconds = byId("desk").dataset.refresh;
  if (seconds) timer = setTimeout(() => load(location.href, { isRefresh: true }), 1000 * seconds);
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (!form.closest("#desk")) return;
  event.preventDefault();
  const address = submitter?.getAttribute("formaction") ?? form.action;
  if (!busy) load(address, { body: new FormData(form, submitter), nextId: submitter?.dataset.next });
});

document.addEventListener("change", ({ target }) => {
  // After a moment, so that the focus has moved on if Tab caused the change.
  if (target.matches("[data-at-once]")) setTimeout(() => target.isConnected && target.form.requestSubmit(target.form.querySelector("button[hidden]")));
});

// On a closed menu a key would choose at once, and so send the form. It opens the menu instead.
document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target.matches("select[data-at-once]") && target.showPicker && /^(Arrow.*|\S)$/.test(key) && !event.ctrlKey && !event.altKey && !event.metaKey) {
    event.preventDefault();
    target.showPicker();
  }
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (event.target.closest("#refusal button")) complain("");
  if (link?.matches("[data-swap]")) {
    event.preventDefault();
    load(link.href);
  } else if (link?.matches("[data-print]")) {
    const sheet = globalThis.open(link.href);
    if (sheet) event.preventDefault();
    sheet?.addEventListener("load", () => sheet.print());
  }
});

// A file dropped beside a target is taken for the orders, if the page asks for them.
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  const input = event.target.closest(".drop")?.control ?? byId("orders-file");
  if (!input) return;
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});

refreshLater();

// The pages work as plain forms. This sends them without leaving the page, keeps
// the page up to date, and gives it its keys.
//
//   data-refresh  on #desk: the seconds between looks at the server
//   data-version  on #desk: changes when the plan does
//   data-at-once  a field that is sent as soon as it changes
//   data-keep     a field that keeps what is typed, even once that is sent
//   data-subject  around fields: what they are about. If that changes under them, they lose what is typed
//   data-repeat   a button that may be pressed several times in a row
//   data-next     the id that gets the focus after a button
//   data-swap     a link that is followed in place
//   data-close    the link that Esc follows
import { isTyped, patch, sending, typedFields } from "./patch.js";

const byId = (id) => document.getElementById(id);
let acting; // the planner's request that is under way, if any
let waiting = []; // presses to make once it is answered
let turn = 0; // an answer to an earlier request is dropped
let timer;
let released = Promise.resolve(); // once no finger or mouse button is down

// complain shows a text until the planner's next action. What a refresh has complained of, the next clears.
function complain(text, byRefresh = false) {
  const box = byId("refusal");
  if (byRefresh && !box.hidden && !box.dataset.passing) return;
  box.hidden = !text;
  box.dataset.passing = byRefresh ? "yes" : "";
  if (box.firstChild.textContent !== text) box.firstChild.textContent = text;
}

// A refresh must not put another plan under a half-made edit. Sending that is then refused, with the reason.
function wouldDisturb(page) {
  const isOther = page.getElementById("desk").dataset.version !== byId("desk").dataset.version;
  return isOther && typedFields().some((field) => field.matches("[data-at-once]:focus"));
}

async function load(address, { body, isRefresh = false, ...options } = {}) {
  const mine = ++turn;
  clearTimeout(timer);
  if (!isRefresh) {
    acting = options;
    document.body.ariaBusy = true;
  }
  try {
    const response = await fetch(address, body && { method: "POST", body });
    const text = await response.text();
    await released; // or the button under it could move before the click
    if (mine !== turn) return;
    const to = new URL(response.url);
    if (!response.ok) {
      waiting = [];
      if (response.status === 401) return signedOut(isRefresh);
      // After a refusal the page may be out of date. A start form has nothing to update.
      if (body && response.status < 500 && location.pathname !== "/") await load(location.href);
      return complain(text, isRefresh);
    }
    if (location.pathname !== to.pathname) {
      waiting = [];
      return location.assign(to);
    }
    complain("", isRefresh);
    const page = new DOMParser().parseFromString(text, "text/html");
    if (isRefresh && wouldDisturb(page)) return;
    patch(page, options);
    if (!isRefresh) history.replaceState(null, "", to);
  } catch {
    if (mine !== turn) return;
    waiting = [];
    complain("Deckle does not answer. Nothing on this page is lost: try again shortly.", isRefresh);
  } finally {
    if (mine === turn) carryOn();
  }
}

function signedOut(isRefresh) {
  if (typedFields().length === 0) return location.reload();
  complain("You are signed out. Sign in again in another tab, and then carry on here.", isRefresh);
}

function carryOn() {
  acting = undefined;
  while (!acting && waiting.length > 0) waiting.shift()();
  if (acting) return;
  document.body.ariaBusy = false;
  refreshLater();
}

function refreshLater() {
  const seconds = byId("desk").dataset.refresh;
  clearTimeout(timer);
  if (seconds && !document.hidden) timer = setTimeout(() => load(location.href, { isRefresh: true }), 1000 * seconds);
}

document.addEventListener("visibilitychange", () => acting || refreshLater());

document.addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("button, a")) return; // a menu may never report its release
  released = new Promise((resolve) => {
    const done = new AbortController();
    const release = () => {
      done.abort();
      setTimeout(resolve); // after the click
    };
    for (const name of ["pointerup", "pointercancel", "contextmenu", "blur"]) addEventListener(name, release, { signal: done.signal });
  });
});

function send(form, submitter, isOfField = false) {
  const address = submitter?.getAttribute("formaction") ?? form.action;
  load(address, { body: new FormData(form, submitter), sent: sending(form), nextId: submitter?.dataset.next, isOfField });
}

// postpone keeps a press for when the page has its answer, if the control will still mean the same by
// then. So typing a run and pressing Lock does both, and a second tap on a list that moves does nothing.
function postpone(control) {
  if (!acting.isOfField && !control.matches("[data-repeat]")) return;
  const { id, ariaLabel } = control;
  waiting.push(() => {
    const now = id ? byId(id) : control;
    if (now?.isConnected && now.ariaLabel === ariaLabel) now.click();
  });
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (!form.closest("#desk")) return;
  event.preventDefault();
  submitter?.closest(".taking-back")?.removeAttribute("open");
  if (!acting) send(form, submitter);
  else if (submitter) postpone(submitter);
});

function sendField(field) {
  if (!field.isConnected || !isTyped(field)) return;
  if (acting) waiting.push(() => sendField(field));
  else if (field.form.reportValidity()) send(field.form, field.form.querySelector("button[hidden]"), true);
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-at-once]")) sendField(target);
});

function escape() {
  const open = document.activeElement.closest(".taking-back[open]");
  if (!byId("refusal").hidden) {
    complain("");
  } else if (open) {
    open.open = false;
    open.querySelector("summary").focus();
  } else {
    const close = document.querySelector("[data-close]");
    close?.closest("form").reset();
    close?.focus();
    close?.click();
  }
}

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const command = (event.ctrlKey || event.metaKey) && !event.altKey ? key.toLowerCase() : "";
  if (key === "Escape") {
    escape();
  } else if (command === "z" || command === "y") {
    const button = byId(command === "y" || event.shiftKey ? "redo" : "undo");
    if (!button || (target.matches("input, textarea") && isTyped(target))) return; // the field has its own undo
    event.preventDefault();
    if (acting) postpone(button);
    else button.click();
  } else if (target.matches("select[data-at-once]") && target.showPicker && /^(Arrow.*|\S)$/.test(key) && !command && !event.altKey) {
    // On a closed menu a key would choose at once, and so send the form. It opens the menu instead.
    event.preventDefault();
    target.showPicker();
  }
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const button = event.target.closest(".pattern button:not([data-repeat])");
  if (event.target.closest("#refusal button")) complain("");
  if (button && event.detail > 1) {
    event.preventDefault(); // the second half of a double tap
  } else if (acting?.isOfField && link?.closest("#desk")) {
    event.preventDefault();
    postpone(link);
  } else if (link?.matches("[data-swap]")) {
    event.preventDefault();
    if (acting) waiting.push(() => link.isConnected && link.matches("[data-close]") && link.click());
    else load(link.href);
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

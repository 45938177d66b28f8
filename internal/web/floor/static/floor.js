// Keeps the operator's screen up to date, and sends its taps. The server draws all of it.
const pollPause = 2000;
// A server that has not answered by then counts as lost.
const patience = 8000;
// The buttons rest for so long after the screen has changed. That outlasts the second half
// of a double tap, and a finger that was already on its way to what stood there before.
const settling = 1000;
const answerLife = 8000;

const screen = document.getElementById("screen");
const lost = document.getElementById("lost");
const answer = document.getElementById("answer");

let drawn = screen.innerHTML;
let lastContact = new Date();
let taps = 0; // an update that was asked for before the latest tap is out of date
let isSending = false;
let isUnsure = false; // whether the last tap arrived
let settlingTimer = 0;
let answerTimer = 0;
// A keyboard or a foot switch keeps its place on the button for one roll. After a finger's
// tap nothing has the focus, as the Enter that a barcode scanner sends would press it.
let usesKeyboard = false;

const isResting = () => isSending || settlingTimer !== 0 || lost.textContent !== "";

function showButtons() {
  screen.toggleAttribute("data-resting", isResting());
  for (const button of screen.querySelectorAll("button")) button.disabled = isResting();
  for (const link of screen.querySelectorAll("a[data-stay]")) link.ariaDisabled = isResting();
  if (usesKeyboard && !isResting() && document.activeElement === document.body) document.getElementById("one")?.focus({ preventScroll: true });
}

function settle() {
  clearTimeout(settlingTimer);
  settlingTimer = setTimeout(() => {
    settlingTimer = 0;
    showButtons();
  }, settling);
  showButtons();
}

function say(text) {
  answer.textContent = text;
  clearTimeout(answerTimer);
  answerTimer = setTimeout(() => answer.replaceChildren(), answerLife);
}

function draw(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const fresh = page.getElementById("screen");
  Object.assign(screen.dataset, fresh.dataset);
  history.replaceState(null, "", fresh.dataset.address);
  const remark = page.getElementById("answer").textContent;
  if (remark) say(remark);
  if (fresh.innerHTML === drawn) return; // as when another machine has cut
  const hadAlert = screen.querySelector("[role=alert]");
  drawn = fresh.innerHTML;
  screen.replaceChildren(...fresh.childNodes);
  if (!hadAlert && screen.querySelector("[role=alert]")) scrollTo(0, 0);
  settle();
}

// ask returns the server's answer, or null if there is none to trust.
async function ask(address, options) {
  try {
    const response = await fetch(address, { ...options, signal: AbortSignal.timeout(patience) });
    if (response.status === 401) location.reload(); // to sign in again
    if (response.status >= 500) return null;
    return { status: response.status, ok: response.ok, text: await response.text() };
  } catch {
    return null;
  }
}

function showContact(hasContact) {
  const time = lastContact.toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
  const doubt = isUnsure ? " Your last tap may not have arrived." : "";
  const warning = hasContact ? "" : `No connection to the server since ${time}. The plan may have changed.${doubt} Note what you cut on paper.`;
  if (lost.textContent !== warning) lost.textContent = warning;
  if (hasContact) lastContact = new Date();
  showButtons();
}

async function send(address, options) {
  if (isResting()) return;
  isSending = true;
  taps++;
  showButtons();
  answer.replaceChildren();
  const reply = await ask(address, options);
  isSending = false;
  isUnsure = !reply && options?.method === "POST";
  if (reply?.ok) draw(reply.text);
  else if (reply) say(reply.text);
  if (reply?.ok && !options) scrollTo(0, 0); // to the set that was asked for
  showContact(reply !== null);
}

async function update() {
  const tapsBefore = taps;
  const reply = await ask(`${screen.dataset.address}&marker=${screen.dataset.marker}`);
  if (taps !== tapsBefore) return;
  if (reply?.status === 200) draw(reply.text);
  if (reply?.ok && isUnsure) {
    isUnsure = false;
    say("The connection is back. Check below whether your last tap was recorded.");
  }
  showContact(reply?.ok);
}

async function keepUpdating() {
  try {
    if (!isSending) await update();
  } catch {
    showContact(false); // something else has answered, such as a network's sign-in page
  }
  setTimeout(keepUpdating, pollPause);
}

screen.addEventListener("submit", (event) => {
  event.preventDefault();
  usesKeyboard = event.submitter?.matches("#one:focus-visible");
  send(event.target.action, { method: "POST", body: new URLSearchParams(new FormData(event.target)) });
});
screen.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-stay]");
  if (!link) return;
  event.preventDefault();
  send(link.href);
});

// A tablet that has slept shows an old screen until the next update.
document.addEventListener("visibilitychange", () => {
  if (!document.hidden) wake();
});

function wake() {
  settle();
  navigator.wakeLock?.request("screen").catch(() => {}); // a browser may refuse, and then dims as usual
}

history.replaceState(null, "", screen.dataset.address);
say(answer.textContent);
wake();
setTimeout(keepUpdating, pollPause);

// Sends the form without leaving the page, which would lose the chosen file.
const form = document.getElementById("import");
const outcome = document.getElementById("outcome");
let latest;

function notice(text) {
  const box = Object.assign(document.createElement("div"), { className: "notice", role: "alert" });
  box.textContent = text;
  return [box];
}

async function send(body) {
  const response = await fetch(form.action, { method: "POST", body });
  const text = await response.text();
  if (!response.headers.get("Content-Type").startsWith("text/html")) return notice(text);
  return new DOMParser().parseFromString(text, "text/html").getElementById("outcome").childNodes;
}

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const sending = send(new FormData(form, event.submitter)).catch(() =>
    notice("The file did not arrive. Is it over 20 MiB, or has it changed since you chose it? Choose it again.")
  );
  latest = sending;
  const nodes = await sending;
  if (sending !== latest) return;
  outcome.replaceChildren(...nodes);
  outcome.focus();
});

form?.addEventListener("change", (event) => {
  form.elements.import?.remove(); // only a reading that has been seen is imported
  if (event.target.type !== "file") return;
  outcome.replaceChildren(); // the corrections were for another file
  form.requestSubmit();
});

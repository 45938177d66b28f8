// Brings #desk up to date from a newer page. It changes only what differs, so the
// focus, the scroll, open sections and whatever is being typed stay as they are.
import { Idiomorph } from "./idiomorph.js";

const byId = (id) => document.getElementById(id);

// entered is what a field holds, in a form that can be compared.
const entered = (field) => (field.type === "checkbox" || field.type === "radio" ? field.checked : field.value);

// isTyped reports whether a field holds something other than what the server gave it.
export function isTyped(field) {
  if (field.matches("select")) return field.selectedIndex !== Math.max(0, [...field.options].findLastIndex((o) => o.defaultSelected));
  if (field.matches("[type=checkbox], [type=radio]")) return field.checked !== field.defaultChecked;
  return field.value !== field.defaultValue;
}

export const typedFields = () => [...document.querySelectorAll("#desk :is(input, select, textarea)")].filter(isTyped);

// sending notes the fields that go to the server with a form. Its answer replaces
// them, unless they have changed again by then or are marked data-keep.
export function sending(form) {
  const fields = typedFields().filter((field) => field.form === form && !field.matches("[data-keep]"));
  return { form, values: new Map(fields.map((field) => [field, entered(field)])) };
}

// fieldsToKeep leaves out a field whose place another pattern has taken. What a form has changed itself is no other.
function fieldsToKeep(page, sent) {
  const subjectOf = (field) => field?.closest("[data-subject]")?.dataset.subject;
  const meansTheSame = (field) => sent.form === field.form || subjectOf(page.getElementById(field.id)) === subjectOf(field);
  return new Set(typedFields().filter((field) => sent.values.get(field) !== entered(field) && meansTheSame(field)));
}

export function patch(page, { sent = { values: new Map() }, nextId } = {}) {
  // A parsed page has no scripts, so what it says for a browser without them would come alive here.
  for (const fallback of page.querySelectorAll("noscript")) fallback.remove();
  const kept = fieldsToKeep(page, sent);
  const hadFocus = byId("desk").contains(document.activeElement);
  const focusId = nextId ?? document.activeElement.id;
  const anchor = (document.querySelector(".editor :focus") ?? document.querySelector(".pattern:focus-within, .pattern:hover"))?.id;
  const top = () => byId(anchor)?.getBoundingClientRect().top;
  const before = top();
  const opened = () => document.querySelector(".pattern.open");
  const openBefore = opened()?.id;

  for (const field of sent.values.keys()) if (field.type === "file" && !kept.has(field)) field.value = "";
  const mayChange = (name, element, change) => {
    if (name === "open") return change !== "remove";
    return !(["value", "checked", "selected"].includes(name) && kept.has(element.closest("select") ?? element));
  };
  Idiomorph.morph(byId("desk"), page.getElementById("desk"), { callbacks: { beforeAttributeUpdated: mayChange } });

  scrollBy(0, top() - before || 0); // a notice above must not move what is in hand
  if (opened()?.id !== openBefore) opened()?.scrollIntoView({ block: "nearest" });
  if (hadFocus && (nextId || !byId("desk").contains(document.activeElement))) {
    const target = focusId && byId(focusId);
    (target || byId("main")).focus({ preventScroll: !target });
  }
  const news = document.querySelector("[data-say]")?.textContent ?? "";
  if (byId("said").textContent !== news) byId("said").textContent = news;
}

// The list of suggestions above the composer.

import { parse } from "./command.js";
import { byId, el, fill, tint } from "./dom.js";

let suggestions = [];
let active = -1;

export const highlighted = () => suggestions[active];
export const first = () => suggestions[0];

// show lists suggestions for a line, under the usage of its command.
export function show(line, list, accept) {
  const { command, given } = parse(line);
  const option = (o) => el(o === given.at(-1)?.option ? "code.current" : "code", {}, o.required ? o.name : `[${o.name}]`);
  fill(
    byId("usage"),
    command && [
      el("strong", {}, "/" + command.path),
      command.options?.map(option),
      el("span.muted", {}, (given.at(-1)?.option ?? command).description),
    ],
  );
  const row = (suggestion, i) =>
    el(
      "div.option",
      { id: "suggestion-" + i, role: "option", onclick: () => accept(suggestion) },
      el("span.label", {}, suggestion.label),
      el("span.muted", {}, suggestion.description),
    );
  suggestions = list;
  fill(byId("suggestions"), list.map((suggestion, i) => tint(row(suggestion, i), suggestion.colour)));
  byId("popup").hidden = !command && !list.length;
  byId("line").ariaExpanded = String(list.length > 0);
  highlight(list[0]?.eager ? 0 : -1);
}

export const hide = () => show("", []);

export function move(by) {
  const count = suggestions.length;
  if (count) highlight(active < 0 && by < 0 ? count - 1 : (active + by + count) % count);
}

function highlight(index) {
  active = index;
  const rows = [...byId("suggestions").children];
  rows.forEach((row, i) => (row.ariaSelected = String(i === index)));
  rows[index]?.scrollIntoView({ block: "nearest" });
  const enter = rows[index] ? "Enter picks" : "Enter sends";
  byId("keys").textContent = rows.length ? `↑ ↓ move · Tab completes · ${enter}` : enter;
  byId("line").setAttribute("aria-activedescendant", rows[index]?.id ?? "");
}

// A click in the list must not take the focus from the composer.
byId("popup").onmousedown = (event) => event.preventDefault();

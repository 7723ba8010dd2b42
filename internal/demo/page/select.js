// The five kinds of select, as a button with a list that pops over the page.

import { channelChoices, isMember, roleChoices, userChoices } from "./directory.js";
import { el, fill, tint } from "./dom.js";
import { view } from "./session.js";

// Like Discord's pickers, these leave out @everyone and those who have gone.
const members = () => userChoices(view.people.filter(isMember));
const roles = () => roleChoices().filter((choice) => choice.value !== view.guild);

// By Discord's component type.
const sources = {
  3: (component) => component.options,
  5: members,
  6: roles,
  7: () => [...members(), ...roles()],
  8: (component) => channelChoices(component.channel_types),
};

export const isSelect = (component) => component.type in sources;

export const defaultsOf = (component) =>
  component.options?.filter((o) => o.default).map((o) => o.value) ?? component.default_values?.map((d) => d.id) ?? [];

// select draws a component, and calls choose with the values that the visitor settles on.
export function select(component, choose, initial = defaultsOf(component)) {
  const { min_values: least = 1, max_values: most = 1, placeholder = "Make a selection" } = component;
  const choices = () => sources[component.type](component);
  const current = choices().filter((choice) => initial.includes(choice.value));

  const list = el("div.menu", { popover: "auto", role: "listbox", ariaMultiSelectable: String(most > 1), onkeydown: moveFocus });
  const opener = el(
    "button.select",
    { type: "button", disabled: !!component.disabled, popoverTargetElement: list, ariaHasPopup: "listbox", title: placeholder },
    el(current.length ? "span" : "span.muted", {}, current.map((choice) => choice.label).join(", ") || placeholder),
  );

  const finish = (values) => {
    list.hidePopover();
    choose(values);
  };
  list.addEventListener("beforetoggle", ({ newState }) => {
    if (newState !== "open") return;
    const picked = new Set(initial);
    const apply = el("button.button.primary", { type: "button", onclick: () => finish([...picked]) }, "Apply");
    const check = () => (apply.disabled = picked.size < least || picked.size > most);
    const pick = (value, node) => {
      if (most === 1) return finish(least === 0 && picked.has(value) ? [] : [value]);
      if (!picked.delete(value)) picked.add(value);
      node.ariaSelected = String(picked.has(value));
      check();
    };
    check();
    fill(list, choices().map((choice) => option(choice, picked.has(choice.value), pick)), most > 1 && el("footer", {}, apply));
    place(list, opener);
  });
  list.addEventListener("toggle", ({ newState }) => {
    if (newState === "open") (list.querySelector("[aria-selected=true]") ?? list.firstChild)?.focus();
  });
  return el("div.picker", {}, opener, list);
}

function option({ label, value, description, emoji, colour }, selected, pick) {
  const node = el(
    "button.option",
    { type: "button", role: "option", ariaSelected: String(selected), onclick: () => pick(value, node) },
    el("span.label", {}, emoji && emoji.name + " ", label),
    description && el("span.muted", {}, description),
  );
  return tint(node, colour);
}

// place puts the list on the side of its button that has more room.
function place(list, opener) {
  const { top, bottom, left, width } = opener.getBoundingClientRect();
  const above = top > innerHeight - bottom;
  Object.assign(list.style, {
    inset: above ? `auto auto ${innerHeight - top + 4}px ${left}px` : `${bottom + 4}px auto auto ${left}px`,
    width: `${width}px`,
    maxHeight: `${Math.min(400, (above ? top : innerHeight - bottom) - 16)}px`,
  });
}

export function moveFocus(event) {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll("button:enabled")];
  buttons.at((buttons.indexOf(document.activeElement) + by) % buttons.length).focus();
}

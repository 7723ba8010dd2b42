// The Apps menu of a member or a message, with the commands that the bot has registered for it.

import { person } from "./directory.js";
import { complain, el } from "./dom.js";
import { openForm } from "./form.js";
import { showPane } from "./panes.js";
import { moveFocus } from "./select.js";
import { act, view } from "./session.js";

// Below, targets is {user, message}: the IDs that a menu is for. Either may be missing.
const commandsFor = (targets) => view.menus.filter((command) => targets[command.on]);

// withApps makes a right click on a node open the menu, if that has any commands.
export function withApps(node, targets) {
  node.oncontextmenu = (event) => {
    if (!commandsFor(targets).length) return;
    event.preventDefault();
    event.stopPropagation();
    const show = () => open(targets, event.clientX, event.clientY);
    // Some systems ask while the button is down, and its release would dismiss the menu.
    if (event.buttons) addEventListener("pointerup", () => setTimeout(show), { once: true });
    else show();
  };
  return node;
}

// appsButton opens the same menu by touch or keyboard.
export function appsButton(targets) {
  const onclick = ({ currentTarget }) => {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    open(targets, left, bottom);
  };
  const properties = { title: "Apps", ariaLabel: "Apps", ariaHasPopup: "menu", value: targets.message ?? targets.user, onclick };
  return commandsFor(targets).length > 0 && el("button.apps", properties, "⋯");
}

function open(targets, x, y) {
  async function run(command) {
    menu.hidePopover();
    showPane("chat");
    const { problem, form } = await act("menu", { ...command, target: targets[command.on] });
    complain(problem);
    if (form) openForm(form);
  }
  const item = (command) =>
    el(
      "button.option",
      { role: "menuitem", onclick: () => run(command) },
      el("span.label", {}, command.name),
      el("span.muted", {}, command.on === "user" ? "@" + person(targets.user).username : "this message"),
    );
  const ontoggle = ({ newState }) => newState === "closed" && menu.remove();
  const menu = el("div.menu", { popover: "auto", role: "menu", ariaLabel: "Apps", onkeydown: moveFocus, ontoggle }, commandsFor(targets).map(item));
  document.body.append(menu);
  menu.showPopover();
  const within = (wanted, room) => Math.max(4, Math.min(wanted, room - 4));
  menu.style.inset = `${within(y, innerHeight - menu.offsetHeight)}px auto auto ${within(x, innerWidth - menu.offsetWidth)}px`;
  menu.firstChild.focus();
}

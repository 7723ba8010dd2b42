// A phone has room for one pane: the chat, the channels or the guide. Wider windows show all three.

import { byId } from "./dom.js";

const buttons = [...byId("panes").children];

export function showPane(name) {
  document.body.dataset.pane = name;
  for (const button of buttons) button.ariaPressed = String(button.value === name);
}

for (const button of buttons) button.onclick = () => showPane(button.value);

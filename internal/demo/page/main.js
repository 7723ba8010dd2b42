// Starts the page, and redraws it for every view.

import { drawChat } from "./chat.js";
import { drawComposer } from "./composer.js";
import { byId, complain } from "./dom.js";
import { drawGuide } from "./guide.js";
import { onView, post, viewAs } from "./session.js";
import { drawSidebar } from "./sidebar.js";

[drawSidebar, drawGuide, drawComposer, drawChat].forEach(onView);

byId("reset").onclick = async ({ target }) => {
  target.disabled = true;
  complain((await post("reset")).problem);
  target.disabled = false;
};

await viewAs();
byId("line").focus();

// Who the visitor is, where they are, and who else can see and write there.

import { appsButton, withApps } from "./apps.js";
import { accessTo, channel, channelLabel, ChannelType, colourOf, personas } from "./directory.js";
import { byId, el, refill, tint } from "./dom.js";
import { showPane } from "./panes.js";
import { DM, viewAs, view } from "./session.js";

const accessWords = { write: "can write", read: "read only", none: "hidden" };

// On a phone the row of members scrolls, and is moved only when the visitor becomes another.
let shownUser;

export function drawSidebar() {
  refill(byId("personas"), personas().map(persona));
  if (view.viewer.user !== shownUser) byId("personas").querySelector("[aria-pressed=true]").scrollIntoView({ block: "nearest", inline: "center" });
  shownUser = view.viewer.user;
  refill(
    byId("sidebar"),
    el("h2", {}, view.name),
    branch(undefined),
    el("h3", {}, "Direct messages"),
    place(DM, "rankgate", view.dms > 0 && el("span.count", {}, view.dms)),
    view.viewer.channel !== DM && audience(channel(view.viewer.channel)),
  );
}

function persona(p) {
  const properties = { value: p.id, title: p.about, ariaPressed: String(p.id === view.viewer.user), onclick: () => viewAs({ user: p.id }) };
  return tint(el("button.persona", properties, el("span", {}, p.username), p.presence !== "present" && el("small", {}, p.presence)), colourOf(p));
}

// branch draws the categories, channels or threads under a parent, and all below them.
function branch(parent) {
  return view.channels.filter((c) => c.parent_id === parent).map((c) => {
    if (c.type === ChannelType.category) return [el("h3", {}, c.name), branch(c.id)];
    const access = accessTo(c.id);
    const node = place(c.id, c.type === ChannelType.thread ? "↳ " + c.name : channelLabel(c), access !== "write" && el("small", {}, accessWords[access]));
    node.classList.add(access);
    node.classList.toggle("thread", c.type === ChannelType.thread);
    return [node, branch(c.id)];
  });
}

function place(id, label, note) {
  const onclick = () => {
    showPane("chat");
    viewAs({ channel: id });
  };
  const properties = { value: id, ariaCurrent: String(id === view.viewer.channel), onclick };
  return el("button.place", properties, el("span", {}, label), note);
}

function audience(here) {
  const row = (p) => {
    const access = accessTo(here.id, p.id);
    const name = tint(el("span.author", {}, p.username), colourOf(p));
    return withApps(el("li." + access, {}, name, el("small", {}, accessWords[access]), appsButton({ user: p.id })), { user: p.id });
  };
  return el("section.audience", {}, el("h3", {}, "Who sees " + channelLabel(here)), el("ul", {}, personas().map(row)));
}

// The middle of the page: the place's heading, its messages, and the ways back in.

import { accessTo, channel, channelLabel, isMember, me } from "./directory.js";
import { byId, complain, el, fill } from "./dom.js";
import { drawMessage } from "./message.js";
import { DM, post, view } from "./session.js";

// drawn holds each message's node under its JSON. Leaving those that have not
// changed alone keeps open selects open, and the focus where it is.
let drawn = new Map();

export function drawChat() {
  drawHeading();
  drawNotices();
  drawMessages();
}

function drawHeading() {
  const here = channel(view.viewer.channel);
  fill(
    byId("place"),
    el("h2", {}, here ? channelLabel(here) : "Direct messages with rankgate"),
    here?.rate_limit_per_user > 0 && el("span.tag", {}, `slowmode ${here.rate_limit_per_user}s`),
    el("span.muted", {}, el("strong", {}, me().username), " · ", me().about),
  );
}

function drawMessages() {
  const bot = view.people.find((p) => p.bot);
  const awaited = view.awaited.map((command, id) => ({ id, command, caller: me().id, author: bot.id, content: "*Thinking…*" }));
  const before = drawn;
  drawn = new Map();
  for (const message of [...view.messages, ...awaited]) {
    const key = JSON.stringify([view.viewer, view.menus, message]);
    drawn.set(key, before.get(key) ?? drawMessage(message));
  }

  const list = byId("messages");
  const nodes = drawn.size ? [...drawn.values()] : [el("p.empty", {}, emptyWords())];
  const hadFocus = list.contains(document.activeElement);
  for (const node of [...list.children]) if (!nodes.includes(node)) node.remove();
  const added = nodes.filter((node, i) => list.children[i] !== node && list.insertBefore(node, list.children[i] ?? null));

  const newest = added.at(-1);
  newest?.scrollIntoView({ block: newest.offsetHeight > byId("scroller").clientHeight ? "start" : "nearest" });
  if (hadFocus && !list.contains(document.activeElement)) {
    Object.assign(newest ?? list, { tabIndex: -1 }).focus({ preventScroll: true });
  }
}

function emptyWords() {
  if (view.viewer.channel === DM) return "No direct messages yet. The bot writes here when a moderator acts on you.";
  return accessTo(view.viewer.channel) === "none" ? `${me().username} cannot see this channel.` : "No messages yet.";
}

function drawNotices() {
  const bot = view.people.find((p) => p.bot);
  const notice = (who, words, label) => {
    const onclick = async () => complain((await post("rejoin", { who: who.id })).problem);
    return el("p.notice", {}, words, el("button.button.primary", { onclick }, label));
  };
  fill(
    byId("notices"),
    me().presence === "removed" && notice(me(), "You are no longer in the server. Your direct messages may say why.", "Rejoin"),
    me().presence === "banned" && notice(me(), "You are banned. Your direct messages may say why.", "Lift the ban and rejoin"),
    !isMember(bot) && notice(bot, "The bot has left the server.", "Invite it again"),
  );
}

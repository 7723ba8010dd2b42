// Discord's Markdown, with its mentions and timestamps, as DOM nodes.

import { channel, channelLabel, person, role, roleLabel } from "./directory.js";
import { el, tint } from "./dom.js";
import { timestamp } from "./time.js";

const wrap = (tag) => ([, text]) => el(tag, {}, inline(text));
const mention = (label, colour) => tint(el("span.mention", {}, label), colour);
const serverPages = { customize: "Channels & Roles", browse: "Browse Channels", guide: "Server Guide", "linked-roles": "Linked Roles" };

export const link = (href, ...children) => el("a", { href, target: "_blank", rel: "noreferrer" }, children);

// At each place in a line, the first rule that matches wins.
const inlineRules = [
  [/\\([^\p{L}\p{N}\s])/uy, ([, character]) => character],
  [/(``?)(.+?)\1(?!`)/y, ([, , code]) => el("code", {}, code)],
  [/<@!?(\d+)>/y, ([, id]) => mention("@" + (person(id)?.username ?? "unknown-user"))],
  [/<@&(\d+)>/y, ([, id]) => mention(role(id) ? roleLabel(role(id)) : "@unknown-role", role(id)?.color)],
  [/<#(\d+)>/y, ([, id]) => mention(channel(id) ? channelLabel(channel(id)) : "#unknown")],
  [/<(\/[-_ \p{L}\p{M}\p{N}]+):\d+>/uy, ([, command]) => mention(command)],
  [/<id:(customize|browse|guide|linked-roles)>/y, ([, page]) => mention(serverPages[page])],
  [/<a?(:\w+:)\d+>/y, ([, name]) => el("span.emoji", { title: "A custom emoji" }, name)], // its picture is on Discord's servers
  [/@(?:everyone|here)\b/y, ([everyone]) => mention(everyone)],
  [/<t:(-?\d{1,12})(?::([tTdDfFsSR]))?>/y, ([, seconds, style]) => timestamp(new Date(seconds * 1000), style)],
  [/\[([^[\]]+)\]\((https?:\/\/[^\s)]+)\)/y, ([, text, href]) => link(href, text)],
  [/<(https?:\/\/[^\s>]+)>/iy, ([, href]) => link(href, href)],
  [/https?:\/\/[^\s<]*[^\s<.,:;"')\]]/y, ([href]) => link(href, href)],
  [/\*\*((?:\\.|[^\\])+?)\*\*(?!\*)/y, wrap("strong")],
  [/__((?:\\.|[^\\])+?)__(?!_)/y, wrap("u")],
  [/\*(?=\S)((?:\\.|[^\\*])+?)\*/y, wrap("em")],
  [/\b_((?:\\.|[^\\_])+?)_\b/y, wrap("em")],
  [/~~((?:\\.|[^\\])+?)~~/y, wrap("s")],
  [/\|\|((?:\\.|[^\\])+?)\|\|/y, ([, text]) => el("span.spoiler", { tabIndex: 0 }, inline(text))],
  [/[a-zA-Z0-9]+|[^]/uy, ([plain]) => plain],
];

export function inline(text) {
  const nodes = [];
  for (let at = 0; at < text.length; ) {
    for (const [pattern, draw] of inlineRules) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) continue;
      const node = draw(match);
      nodes.push(typeof node === "string" && typeof nodes.at(-1) === "string" ? nodes.pop() + node : node);
      at += match[0].length;
      break;
    }
  }
  return nodes;
}

const item = (marker, indent, text) =>
  el(indent ? "div.item.nested" : "div.item", {}, el("span.marker", {}, marker), el("span", {}, inline(text)));

const lineRules = [
  [/^\s*$/, () => el("div.gap")],
  [/^#{1,3} (.+)/, wrap("div.heading")],
  [/^-# (.+)/, wrap("div.subtext")],
  [/^> (.*)/, wrap("blockquote")],
  [/^( *)[-*] (.+)/, ([, indent, text]) => item("•", indent, text)],
  [/^( *)(\d+\.) (.+)/, ([, indent, number, text]) => item(number, indent, text)],
  [/([^]*)/, wrap("div")],
];

function line(text) {
  const [pattern, draw] = lineRules.find(([pattern]) => pattern.test(text));
  return draw(pattern.exec(text));
}

export function markdown(text) {
  const parts = text.trimEnd().split(/\n?(?<!\\)```(?:\w*\n)?([^]+?)```\n?/); // every second one is code
  return el("div.markdown", {}, parts.map((part, i) => part && (i % 2 ? el("pre", {}, part) : part.split("\n").map(line))));
}

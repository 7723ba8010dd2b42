// The guide. The demo decides when a step is done; see guide.go.

import { type } from "./composer.js";
import { personas } from "./directory.js";
import { byId, el, refill } from "./dom.js";
import { inline } from "./markdown.js";
import { showPane } from "./panes.js";
import { DM, viewAs, view } from "./session.js";

const kick = "/kick user:@troublemaker reason:Breaking the rules";

const steps = [
  { id: "refusal", title: "Get refused", as: "moderator", line: kick, text: "Try a kick. The bot is new here, so every moderation command is closed." },
  { id: "setup", title: "Run Quick setup", as: "owner", line: "/config overview", text: "Open the dashboard, press **Quick setup**, read the preview, and **Confirm**." },
  { id: "kick", title: "Kick the troublemaker", as: "moderator", line: kick, text: "The Moderators role has a rank now, so the same command works." },
  { id: "explain", title: "Ask why", as: "moderator", line: "/access explain user:@member command:kick", text: "See which rule keeps a member from kicking, and what would change that." },
  { id: "undo", title: "Undo it", as: "owner", line: "/config audit", text: "Every change to the rules is logged. Find **quick setup**, and press the **Undo** with its number." },
  { id: "mode", title: "Run one channel", as: "channel-owner", channel: "help", line: "/channel staff", text: "You own #help, and need no rank for it. Press **Make it restricted**, so that only its staff and moderators write." },
  { id: "slowmode", title: "Help in one channel", as: "channel-helper", channel: "help", line: "/slowmode interval:10s", text: "A helper can slow #help down and purge it. In any other channel the same command is refused." },
  { id: "panel", title: "See it all at once", as: "owner", line: "/config web", text: "Open the link in the reply. The web panel shows every command against every rank, and a click changes it." },
];

const extras = [
  { title: "Log to #mod-log", as: "owner", line: "/config settings log_channel:#mod-log" },
  { title: "Purge the spam", as: "owner", line: "/purge count:10 user:@spammer" },
  { title: "Let one member purge for an hour", as: "owner", line: "/config overrides subject:@member command:purge effect:allow channel:#general duration:1h" },
  { title: "Make #announcements read-only", as: "owner", line: "/config channels channel:#announcements write:3" },
  { title: "Check the setup", as: "owner", line: "/config doctor" },
  { title: "See the bot's status", as: "bot-owner", line: "/owner status", inDM: true },
];

// prepare makes the visitor a step's member, in its channel, and types its line. Sending it is left to them.
async function prepare({ as, line, channel = "general", inDM }) {
  const user = personas().find((p) => p.username === as).id;
  await viewAs({ user, channel: inDM ? DM : view.channels.find((c) => c.name === channel).id });
  showPane("chat");
  type(line);
}

export function drawGuide() {
  // The first step's kick is not refused while Quick setup stands.
  const standing = view.done.setup && !view.done.undo;
  const current = steps.slice(standing ? 1 : 0).find((step) => !view.done[step.id]);
  const drawStep = (step) =>
    el(
      "li." + (view.done[step.id] ? "done" : step === current ? "current" : ""),
      { id: "step-" + step.id },
      el("h3", {}, step.title, view.done[step.id] && el("span.unseen", {}, " (done)")),
      step === current && [
        el("p", {}, inline(`As **${step.as}**. ${step.text}`)),
        el("code", {}, step.line),
        el("button.button.primary", { value: step.id, onclick: () => prepare(step) }, "Type it for me"),
        el("p.hint", {}, "Then press Enter to send it."),
      ],
    );
  const drawExtra = (extra) => el("button.place", { value: extra.title, title: extra.line, onclick: () => prepare(extra) }, extra.title);
  refill(
    byId("guide"),
    el("h2", {}, "A two-minute tour"),
    el("ol", {}, steps.map(drawStep)),
    !current && el("p.finished", {}, "That is the tour. Run Quick setup again to go on as the staff, or try these."),
    el("h2", {}, "More to try"),
    extras.map(drawExtra),
  );
}

// One message, with its embeds, files and controls.

import { appsButton, withApps } from "./apps.js";
import { colourOf, person } from "./directory.js";
import { complain, el, tint } from "./dom.js";
import { openForm } from "./form.js";
import { inline, link, markdown } from "./markdown.js";
import { isSelect, select } from "./select.js";
import { act, view } from "./session.js";
import { timestamp } from "./time.js";

const buttonStyles = { 1: "primary", 3: "success", 4: "danger" };

export function drawMessage(message) {
  const author = person(message.author);
  const user = { user: author.id };
  // Neither an ephemeral message nor a reply that is still awaited has a menu.
  const targets = message.ephemeral || !message.time ? {} : { ...user, message: message.id };
  const node = el(
    message.ephemeral ? "article.message.ephemeral" : "article.message",
    {},
    message.command && el("p.cause", {}, `${person(message.caller).username} used `, el("span.mention", {}, message.command)),
    withApps(avatar(author), user),
    el(
      "div.body",
      {},
      el(
        "header",
        {},
        withApps(tint(el("span.author", {}, author.username), colourOf(author)), user),
        author.bot && el("span.tag", {}, "bot"),
        message.time && timestamp(new Date(message.time), "t"),
        appsButton(targets),
      ),
      message.content && markdown(message.content),
      message.embeds?.map(embed),
      message.files?.map((file) => attachment(message, file)),
      message.components?.map((row) => el("div.row", {}, row.components?.map((component) => control(component, use)))),
      message.ephemeral && el("p.private", {}, "Only you can see this"),
    ),
  );

  async function use(component, values) {
    if (node.ariaBusy === "true") return;
    node.ariaBusy = "true";
    const { problem, form } = await act("use", { message: message.id, control: component.custom_id, values });
    node.ariaBusy = "false";
    complain(problem);
    if (form) openForm(form);
  }
  return withApps(node, targets);
}

function avatar(author) {
  if (author.bot) return el("img.avatar", { src: "icon.svg", alt: "" });
  return tint(el("span.avatar", { ariaHidden: "true" }, [...author.username][0]), colourOf(author));
}

function embed({ author, title, description, fields, footer, timestamp: time, color }) {
  const field = (f) => el(f.inline ? "div.inline" : "div", {}, el("strong", {}, inline(f.name)), markdown(f.value));
  const node = el(
    "section.embed",
    {},
    author && el("strong", {}, author.name),
    title && el("h3", {}, inline(title)),
    description && markdown(description),
    fields && el("div.fields", {}, fields.map(field)),
    (footer || time) && el("footer", {}, footer?.text, footer && time && " · ", time && timestamp(new Date(time))),
  );
  return tint(node, color);
}

function attachment(message, file) {
  const href = "api/file?" + new URLSearchParams({ ...view.viewer, message: message.id, file: file.id });
  return el("a.file", { href, download: file.name }, el("span", {}, file.name), el("span.muted", {}, `Download · ${(file.size / 1024).toFixed(1)} KiB`));
}

function control(component, use) {
  if (isSelect(component)) return select(component, (values) => use(component, values));
  const label = [component.emoji?.name, component.label].filter(Boolean).join(" ");
  if (/^https?:/.test(component.url)) return Object.assign(link(component.url, label + " ↗"), { className: "button" });
  const properties = { disabled: !!component.disabled, onclick: () => use(component) };
  return el("button.button." + (buttonStyles[component.style] ?? ""), properties, label);
}

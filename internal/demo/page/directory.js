// The people, roles and channels of the current view.

import { DM, view } from "./session.js";

export const ChannelType = { category: 4, thread: 11 };

const withId = (list, id) => list.find((item) => item.id === id);

export const person = (id) => withId(view.people, id);
export const role = (id) => withId(view.roles, id);
export const channel = (id) => withId(view.channels, id);

export const me = () => person(view.viewer.user);
export const personas = () => view.people.filter((p) => !p.bot);
export const isMember = (p) => p.presence !== "removed" && p.presence !== "banned";
export const colourOf = (p) => view.roles.find((r) => r.color && p.roles?.includes(r.id))?.color;

// accessTo is "none", "read" or "write".
export const accessTo = (id, user = view.viewer.user) => (id === DM ? "write" : channel(id).access[user]);

export const roleLabel = (r) => (r.id === view.guild ? "@everyone" : "@" + r.name);
export const channelLabel = (c) => (c.type === ChannelType.category ? c.name : "#" + c.name);

// The lists below are what selects and options offer, as {label, value, description, colour}.

export const userChoices = (people = view.people) =>
  people.map((p) => ({
    label: "@" + p.username,
    value: p.id,
    description: isMember(p) ? "member" : p.presence,
    colour: colourOf(p),
  }));

export const roleChoices = () =>
  view.roles.map((r) => ({ label: roleLabel(r), value: r.id, description: "role", colour: r.color }));

export const channelChoices = (types) =>
  view.channels
    .filter((c) => accessTo(c.id) !== "none" && (!types || types.includes(c.type)))
    .map((c) => ({ label: channelLabel(c), value: c.id, description: c.type === ChannelType.category ? "category" : "" }));

// Moments, in Discord's timestamp styles and the visitor's own time zone.

import { el } from "./dom.js";

const styles = {
  t: { timeStyle: "short" },
  T: { timeStyle: "medium" },
  d: { dateStyle: "short" },
  D: { dateStyle: "long" },
  f: { dateStyle: "long", timeStyle: "short" },
  s: { dateStyle: "short", timeStyle: "short" },
  S: { dateStyle: "short", timeStyle: "medium" },
  F: { dateStyle: "full", timeStyle: "short" },
};

const units = Object.entries({ year: 31536000, month: 2592000, day: 86400, hour: 3600, minute: 60 });

function relative(date) {
  const seconds = (date - Date.now()) / 1000;
  const [unit, size] = units.find(([, size]) => Math.abs(seconds) >= size) ?? ["second", 1];
  return new Intl.RelativeTimeFormat("en", { numeric: "auto" }).format(Math.round(seconds / size), unit);
}

export function timestamp(date, style = "f") {
  const properties = { dateTime: date.toISOString(), title: date.toLocaleString(undefined, styles.F) };
  if (style === "R") return el("time.relative", properties, relative(date));
  return el("time", properties, date.toLocaleString(undefined, styles[style]));
}

setInterval(() => {
  for (const node of document.querySelectorAll("time.relative")) node.textContent = relative(new Date(node.dateTime));
}, 10000);

// The connection to the demo: the view that it streams, and the actions that it takes.

import { complain } from "./dom.js";

export const DM = "0";

// view is the latest that the demo sent; see view.go.
export let view;

const listeners = [];
let stream;
let viewer = JSON.parse(sessionStorage.getItem("viewer")) ?? {};

export const onView = (listener) => listeners.push(listener);

// viewAs changes who the visitor is, or where, and resolves once that is drawn.
export function viewAs(change = {}) {
  viewer = { ...viewer, ...change };
  stream?.close();
  stream = new EventSource("api/view?" + new URLSearchParams(viewer));
  stream.onopen = () => complain();
  stream.onerror = () => complain("the demo has stopped; start it again with: rankgate demo");
  return new Promise((resolve) => {
    stream.onmessage = ({ data }) => {
      view = { commands: [], menus: [], messages: [], awaited: [], ...JSON.parse(data) };
      viewer = view.viewer;
      sessionStorage.setItem("viewer", JSON.stringify(viewer));
      for (const listener of listeners) listener();
      resolve();
    };
  });
}

// A browser opens only six connections to a host, so hidden tabs give theirs up.
document.addEventListener("visibilitychange", () => (document.hidden ? stream?.close() : viewAs()));

// post resolves to an outcome, which has a problem if the action failed.
export async function post(action, body = {}) {
  try {
    const response = await fetch("api/" + action, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    return await response.json();
  } catch {
    return { problem: "the demo did not answer; check that it is still running" };
  }
}

// act is post, for what the visitor does as the current viewer.
export const act = (action, body) => post(action, { ...view.viewer, ...body });

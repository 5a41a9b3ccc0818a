// Browser tests on node:test. Each file gets one server and one Chromium, and each test a fresh profile.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchChromium, ready, settled } from "./programs.js";
import { serve } from "./server.js";

export { assert, ready, settled };

let shared;
const start = () => (shared ??= Promise.all([serve(), launchChromium()]));

after(async () => {
  for (const resource of (await shared) ?? []) await resource.close();
});

/**
 * Declares a test, which fails on any console error, uncaught exception or request to another host.
 *
 * `body` gets `{ open, site }`. `open(options)` gives a ready page in a fresh profile. Its options are
 * Playwright's for a context, and: `url` (absolute, or relative to the site), `init` (a function to run
 * before the page's scripts), and `wait: false` not to wait until the page is ready.
 * `allow` lists patterns of the errors that the test provokes on purpose.
 */
export function browserTest(name, body, { allow = [], timeout = 180_000 } = {}) {
  test(name, { timeout }, async (t) => {
    const [site, browser] = await start();
    const errors = [];
    const open = async ({ url = "", init, wait = true, ...options } = {}) => {
      const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
      t.after(() => context.close());
      context.setDefaultTimeout(60_000);
      watch(context, errors);
      if (init) await context.addInitScript(init);
      const page = await context.newPage();
      await page.goto(new URL(url, site.url).href, { waitUntil: wait ? "load" : "commit" });
      if (wait) await ready(page);
      return page;
    };
    const unexpected = () => errors.filter((error) => !allow.some((pattern) => pattern.test(error)));
    try {
      await body({ open, site });
    } finally {
      for (const error of unexpected()) t.diagnostic(error);
    }
    assert.deepEqual(unexpected(), [], "the page reported errors");
  });
}

function watch(context, errors) {
  context.on("console", (message) => {
    if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
  });
  context.on("weberror", (event) => errors.push(String(event.error())));
  context.on("request", (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith("http") && hostname !== "127.0.0.1") errors.push(`outside request: ${request.url()}`);
  });
}

import axe from "axe-core";
import { readFileSync } from "node:fs";
import { assert, browserTest } from "./harness/index.js";
import * as ui from "./harness/playground.js";

const LESSONS = JSON.parse(readFileSync(new URL("../www/lessons/index.json", import.meta.url)));

const row = (page, entrant) => page.locator(`[data-entrant="${entrant}"]`);
const trueError = (page) => ui.quantity(page, "true-error");

/** Waits until an entrant has ended its run on the present text, and gives its error. */
async function finalError(page, entrant) {
  await ui.frame(page);
  const cell = page.locator(`[data-entrant="${entrant}"][data-final]:not([data-stale]) .error`);
  return Number(await cell.getAttribute("data-value"));
}

async function raceEnded(page) {
  await ui.settled(page);
  await page.waitForSelector("html:not([data-racing])", { state: "attached", timeout: 150_000 });
}

/** Drags the one slider on show to a fraction of its track. */
async function slideTo(page, fraction) {
  const track = await page.locator("input[type=range]:visible").boundingBox();
  const y = track.y + track.height / 2;
  await page.mouse.move(track.x + track.width / 2, y);
  await page.mouse.down();
  await page.mouse.move(track.x + fraction * track.width, y, { steps: 6 });
  await page.mouse.up();
  await ui.settled(page);
}

async function ablationFactor(page) {
  const sentence = await page.locator("#ablation-result", { hasText: "factor" }).textContent();
  return Number(sentence.match(/factor of ([\d.]+)/)[1]);
}

/** For each lesson: does what it asks, and checks that the page shows what it promises. */
const WALKS = {
  async bandwidth(page) {
    const [error, spectrum] = [await trueError(page), await ui.pixels(page, "spectrum")];
    await slideTo(page, 1);
    assert.ok(error < 1e-6 && (await trueError(page)) > 0.1);
    assert.ok(ui.changedPixels(spectrum, await ui.pixels(page, "spectrum")) > 100);
  },
  async cliff(page) {
    assert.equal(await ui.verdict(page), "resolved");
    await slideTo(page, 1);
    assert.ok((await trueError(page)) > 0.5);
  },
  async widths(page) {
    assert.ok((await trueError(page)) > 1e-3);
    await slideTo(page, 0.3);
    assert.ok((await trueError(page)) < 1e-8);
  },
  async layer(page) {
    const error = await trueError(page);
    await ui.drag(page, ui.handle(page), 0.275 * (await ui.pixelsPerAxis(page)));
    assert.ok((await trueError(page)) < 1e-6 * error);
  },
  async residual(page) {
    await slideTo(page, 0);
    assert.ok((await ui.quantity(page, "residual")) < 1e-10 && (await trueError(page)) > 0.5);
    assert.notEqual(await ui.verdict(page), "resolved");
  },
  async "slow-waves"(page) {
    await page.locator('#rival-spectrum canvas[aria-label*="lacks frequencies"]').waitFor();
    assert.equal(await page.locator("#entrants tr:visible").count(), 2);
    await slideTo(page, 0.1);
    assert.ok((await finalError(page, "pinn")) < 1e-2);
    assert.match(await ui.summary(page, "rival-spectrum"), /has all/);
  },
  async optimiser(page) {
    await ui.button(page, "Optimise").click();
    await page.locator("#trials button").nth(29).waitFor();
    await page.locator('#verdict .badge[data-verdict="resolved"]').waitFor();
    await ui.settled(page);
    assert.ok((await trueError(page)) < 1e-6);
  },
  async boundaries(page) {
    assert.ok((await ablationFactor(page)) > 5);
    await slideTo(page, 0.8);
    assert.ok((await ablationFactor(page)) < 3);
  },
};

browserTest("every lesson can be walked, and shows one thing to drag", async ({ open }) => {
  const page = await ui.visit(open);
  await ui.button(page, "Lessons").click();
  await page.locator("#syllabus-list button").first().click();
  assert.equal(LESSONS.length, 8);
  for (const lesson of LESSONS) {
    await ui.settled(page);
    assert.equal(await page.locator("#lesson-title:focus").textContent(), lesson.title);
    assert.equal(await page.getByRole("slider").count(), 1, lesson.id);
    await WALKS[lesson.id](page);
    assert.ok(await page.locator("#lesson-answer").isHidden());
    await page.getByText("The answer", { exact: true }).click();
    assert.equal(await page.locator("#lesson-answer").innerText(), lesson.answer);
    await page.locator("#lesson-next").click();
  }
  await page.locator("#syllabus").waitFor();
  assert.ok(await page.locator("#editor").isVisible(), "the controls come back");
}, { timeout: 300_000 });

browserTest("a link opens its lesson on a phone, and nothing overflows", async ({ open }) => {
  const page = await ui.visit(open);
  await ui.button(page, "Lessons").click();
  await page.getByRole("button", { name: "Slow waves first" }).click();
  const url = await page.evaluate(() => window.kapi.link());
  await page.close();

  const phone = await ui.visit(open, null, { url, viewport: { width: 360, height: 740 }, hasTouch: true });
  assert.equal(await phone.locator("#lesson-title").innerText(), "Slow waves first");
  await finalError(phone, "ours");
  for (const tab of ["Lessons", "Rivals"]) {
    await ui.button(phone, tab).tap();
    await ui.frame(phone);
    assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 360, tab);
  }
});

browserTest("the rivals run at our size, and the table shows who wins", async ({ open }) => {
  const page = await ui.visit(open, `${ui.LAYER}partitions: 0.7, 0.3\nN: 20`);
  await ui.button(page, "Rivals").click();
  await ui.button(page, "PINN").click();
  await raceEnded(page);
  const sizes = await page.locator("#entrants .unknowns:not(:empty)").allTextContents();
  assert.deepEqual(sizes, Array(5).fill(sizes[0]));
  assert.ok((await finalError(page, "shishkin")) < 0.1 * (await finalError(page, "ours")));
  assert.match(await page.locator("#race-outcome").textContent(), /Most accurate: KAPI-ELM/);
  assert.equal((await ui.summary(page, "rival-sweep")).match(/reaches/g).length, 5);

  const [first, picture] = [await finalError(page, "pi-elm"), await ui.pixels(page, "rival-solutions")];
  await ui.button(page, "Original KAPI-ELM").click();
  await ui.button(page, "Pin").click();
  await ui.button(page, "Another seed").click();
  assert.notEqual(await finalError(page, "pi-elm"), first);
  assert.ok(ui.changedPixels(picture, await ui.pixels(page, "rival-solutions")) > 100);

  await page.locator("#swept").selectOption("nu");
  await raceEnded(page);
  assert.match(await ui.summary(page, "rival-sweep"), /PI-ELM reaches/);
});

browserTest("training can be paused, and Fourier features cure the bias", async ({ open }) => {
  const page = await ui.visit(open);
  await ui.button(page, "Lessons").click();
  await page.getByRole("button", { name: "Slow waves first" }).click();
  await page.locator('#rival-spectrum canvas[aria-label*="steps"]').waitFor();
  await ui.button(page, "Pause").click();
  await page.evaluate((text) => window.kapi.solve(text), ui.LAYER);
  await ui.settled(page);
  const paused = await ui.summary(page, "rival-spectrum");
  await page.waitForTimeout(400);
  assert.equal(await ui.summary(page, "rival-spectrum"), paused);
  await ui.button(page, "Fourier features").click();
  await ui.button(page, "Pause").click();
  assert.ok((await finalError(page, "pinn")) < 1e-2);
});

browserTest("a rival that does not apply says why", async ({ open }) => {
  const page = await ui.visit(open, "u' = cos(x); x in [0, 3]; u(0) = 0");
  await ui.button(page, "Rivals").click();
  await row(page, "shishkin").getByText("second-order").waitFor();
  assert.match(await page.locator("#yardstick").textContent(), /finer solve/);
  for (const [text, reason] of [["u'' = exp(u); u(0) = u(1) = 0", "nonlinear"], [ui.POISSON, "one variable"]]) {
    await page.evaluate((text) => window.kapi.load(text), text);
    await page.locator("#excuse").getByText(reason).waitFor();
  }
  await ui.button(page, "Open the boundary layer").click();
  assert.ok((await finalError(page, "shishkin")) < 1e-2);
});

for (const colorScheme of ["light", "dark"]) {
  browserTest(`axe finds nothing serious in a lesson or among the rivals, ${colorScheme}`, async ({ open }) => {
    const page = await ui.visit(open, null, { colorScheme });
    await page.evaluate(axe.source);
    await ui.button(page, "Lessons").click();
    await page.getByRole("button", { name: "Catching a layer" }).click();
    assert.deepEqual(await ui.graveFindings(page), [], "a lesson");
    await ui.button(page, "Rivals").click();
    await page.locator("#quoted summary").click();
    await finalError(page, "shishkin");
    await ui.button(page, "Pause").click();
    assert.deepEqual(await ui.graveFindings(page), [], "the rivals");
  });
}

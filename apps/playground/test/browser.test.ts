// All in one file, so that one build and one browser serve every test.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BINARY_NL, DISC, LONG_VALLEY, TEXT_NL, valleyHeight } from "./support/models.ts";
import { chromiumPath, launchBrowser, serveSite } from "./support/site.ts";
import { eventually, visit } from "./support/visitor.ts";

if (!chromiumPath) {
  process.stderr.write("The playground's browser tests were skipped: put chromium on PATH, or its path in CHROMIUM.\n");
}

const near = (value) => expect.closeTo(value, 4);

describe.skipIf(!chromiumPath)("the playground in Chromium", () => {
  let site: Awaited<ReturnType<typeof serveSite>>;
  let browser: Browser;
  const open = (path = "plain/", options = {}) => visit(browser, `${site.origin}/${path}`, options);

  beforeAll(async () => {
    site = await serveSite();
    browser = await launchBrowser();
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    site?.close();
  }, 60_000);

  test("shows the answer, the multipliers, the plots and the reports", async () => {
    const user = await open();
    expect(await user.text("#status")).toBe("Optimal");
    await user.solve(DISC);
    expect(+(await user.figures()).Objective).toEqual(near(16));
    expect(await user.table("Variables")).toMatchObject({ a: { value: near(0.6) }, b: { value: near(0.8) } });
    expect(await user.table("Constraints")).toEqual({
      disc: { value: near(1), multiplier: near(-4), state: "at upper" },
      loose: { value: near(1.4), multiplier: 0, state: "" },
    });
    expect(await user.page.locator('#history [aria-label="line"] path').count()).toBe(3);
    expect(await user.download("Full report")).toEqual({
      name: "VALLEYXX.PRO",
      text: expect.stringContaining("loose"),
    });
    expect(await user.download("log")).toEqual({ name: "VALLEYXX.MES", text: expect.stringContaining("valley") });

    // The start (0, 0) and the answer (0.6, 0.8) give the map's scale, and with it any point can be looked up.
    const veiled = await user.page.$eval("#map svg", (map) => {
      const [start, end] = [...map.querySelectorAll("circle")].slice(-2).map((dot) => [dot.cx, dot.cy]);
      const pixel = (share, k) => start[k].baseVal.value + share * (end[k].baseVal.value - start[k].baseVal.value);
      const veil = map.querySelector('[fill="var(--outside)"] path');
      const isVeiled = (a, b) => veil.isPointInFill(new DOMPoint(pixel(a / 0.6, 0), pixel(b / 0.8, 1)));
      return [isVeiled(0.9, 0.1), isVeiled(0.1, 0.9), isVeiled(0.8, 0.7), isVeiled(-0.1, -0.1)];
    });
    expect(veiled).toEqual([false, false, true, true]);
  });

  test("gives advice when there is no answer", async () => {
    const user = await open();
    await user.choose("Two masts (infeasible)");
    expect(await user.text("#status")).toBe("Infeasible");
    expect(await user.text(".advice")).toMatch(/(east|west)_mast/);
    expect(Object.values(await user.table("Constraints")).map(({ state }) => state)).toContain("violated");
    await user.solve("var a; var b; minimize fall: a + b;");
    expect(await user.text("#status")).toBe("Unbounded");
  });

  test("gets the same answer under a policy that forbids eval and WebAssembly", async () => {
    const probe = () => new Promise((done) => new Worker("probe.js").addEventListener("message", (e) => done(e.data)));
    const answers = [];
    for (const [path, allowed] of Object.entries({ "plain/": true, "strict/": false })) {
      const user = await open(path);
      expect(await user.page.evaluate(probe)).toEqual({ eval: allowed, wasm: allowed });
      await user.choose("An alkylation plant");
      expect(await user.text("#status")).toBe("Optimal");
      expect(+(await user.figures()).Objective).toBeCloseTo(1768.807, 2);
      answers.push(Object.values(await user.table("Variables")).map(({ value }) => value));
    }
    expect(answers[1].map((value, j) => value / answers[0][j])).toEqual(Array(10).fill(near(1)));
  });

  test("marks a mistake in place, and keeps the text through an example and a reload", async () => {
    const user = await open();
    await user.type("var speed;\nminimize cost: (sped - 2)^2;");
    expect(await user.text(".cm-lintRange-error")).toBe("sped");
    expect(await user.text("#check")).toMatch(/line 2: .*speed/);
    expect(await user.page.locator(".code-keyword").allInnerTexts()).toEqual(["var", "minimize"]);
    expect(await user.page.isVisible("#outdated")).toBe(true);

    await user.choose("The cheapest can");
    await eventually(() => user.page.locator(".cm-lintRange-error").count()).toBe(0);
    await user.page.press(".cm-content", "ControlOrMeta+z");
    await user.page.reload();
    await user.settled();
    expect(await user.text("#status")).toBe("Cannot solve this model");
    await user.page.click("#check button");
    await user.page.keyboard.type("!");
    await eventually(() => user.text(".cm-content")).toContain("(!sped");
  });

  test("opens files as bytes, with their companions, and refuses others", async () => {
    const user = await open();
    await user.drop("wide.mod", Buffer.from(`\ufeff# Größe\r\n${DISC}`, "utf16le"));
    await user.solved("wide.mod");
    expect(await user.text(".cm-line >> nth=0")).toBe("# Größe");
    expect(+(await user.figures()).Objective).toEqual(near(16));

    await user.open({ "BINARY.NL": BINARY_NL, "BINARY.col": "depth\n" });
    await user.solved("BINARY.NL");
    expect(await user.table("Variables")).toMatchObject({ depth: { value: near(2.7) } });
    expect(await user.page.isVisible("#editor")).toBe(false);

    await user.open({ "aim.mod": "param aim; var x; minimize f: (x - aim)^2;", "aim.dat": "param aim := 7;" });
    await user.solved("aim.mod");
    expect(await user.table("Variables")).toMatchObject({ x: { value: near(7) } });

    await user.drop("notes.txt", "hello");
    await eventually(() => user.text("#file-error")).toContain("notes.txt is not a model");
    expect(await user.text(".cm-content")).toContain("param aim");
    await user.drop("cut.nl", TEXT_NL.slice(0, 30));
    await user.solved("cut.nl");
    expect(await user.text("#status")).toBe("Cannot solve this model");
  });

  test("shows names as text", async () => {
    const user = await open();
    const name = "<b id=bold>&amp;</b>";
    await user.solve(`var x {{'${name}', 'y'}}; minimize f: (x['y'] - 1)^2;
      subject to c {i in {'${name}'}}: x[i]^2 <= -1;`);
    for (const part of ["#map", ".advice", "table >> nth=0", "table >> nth=1"]) {
      expect(await user.page.locator(part).textContent()).toContain(name);
    }
    await user.drop("<b id=bold>.nl", TEXT_NL);
    await user.solved("<b id=bold>.nl");
    expect(await user.page.locator("#bold").count()).toBe(0);
  });

  test("draws a chain, circles that touch, and the curves of a large model", async () => {
    const user = await open();
    const circles = () =>
      user.page.$$eval("#map circle", (all) =>
        all.map((one) => [one.cx, one.cy, one.r].map(({ baseVal }) => baseVal.value)),
      );
    await user.choose("A hanging chain");
    const joints = await circles();
    const links = joints.slice(1).map(([x, y], k) => Math.hypot(x - joints[k][0], y - joints[k][1]));
    expect(links).toEqual(Array(20).fill(expect.closeTo(links[0], 2)));

    await user.choose("Circles in a square");
    const packed = await circles();
    const gaps = packed.flatMap(([x, y, r], k) => packed.slice(0, k).map(([u, v]) => Math.hypot(x - u, y - v) - 2 * r));
    expect([packed.length, Math.min(...gaps)]).toEqual([10, expect.closeTo(0, 2)]);

    await user.choose("A rocket (4,000 variables)");
    // The height that the COPS collection gives for this problem.
    expect(await user.figures()).toMatchObject({
      Method: "Interior point",
      Objective: expect.stringMatching(/^1\.01283/),
    });
    const titles = await user.page.locator("#curves figcaption").allTextContents();
    expect(titles.map((title) => title.split("by index")[0])).toEqual(["height", "speed", "mass", "thrust"]);
    expect(await user.page.locator("tbody tr").count()).toBeLessThan(100);
  });

  async function openScripts(path) {
    const user = await open(path);
    await user.page.click("#js-tab");
    return user;
  }

  test("runs the scripts of the menu, and draws a fit", async () => {
    const user = await openScripts();
    await user.solve();
    // With the width at 3, the steel is 3l + 64/3 + 64/l.
    expect(await user.table("Variables")).toMatchObject({
      length: { value: near(Math.sqrt(64 / 3)) },
      width: { value: 3 },
    });
    expect(await user.text("#printed-text")).toContain("49.05 m²");

    await user.choose("A model in code: Model");
    await user.solve();
    expect(await user.text("#status")).toBe("Optimal");
    expect(await user.page.locator("#curves svg").count()).toBe(5);

    await user.choose("A curve through data: fitCurve");
    await user.solve();
    expect(await user.text("#status")).toBe("Fitted");
    expect((await user.table("Parameters")).centre.value).toBeCloseTo(5.25, 1);
    expect(await user.page.locator("#fit circle").count()).toBe(2 * 25);
    expect(await user.page.locator('#fit [aria-label="line"] path').count()).toBe(1);
  });

  test("runs a script only on Solve and only in the worker, and shows what it prints as text", async () => {
    const user = await openScripts();
    const listen = (heard) => {
      window.runs = heard;
      new BroadcastChannel("runs").onmessage = () => window.runs++;
    };
    await user.page.addInitScript(listen, 0);
    await user.type('new BroadcastChannel("runs").postMessage(0); console.log("<b id=bold>", typeof document, [NaN]);');
    await user.page.reload();
    await user.page.click("#mod-tab");
    await user.settled();
    await user.page.click("#js-tab");
    expect(await user.text("#status")).toBe("Ready");
    await user.solve();
    expect(await user.text("#printed-text")).toBe('<b id=bold> undefined ["NaN"]');
    await eventually(() => user.page.evaluate(() => window.runs)).toBe(1);
  });

  test("draws a fit whose inputs are times, and whose model has no value between them", async () => {
    const user = await open();
    await user.page.click("#js-tab");
    await user.solve(`import { fitCurve } from "karush";
      const days = new Map([0, 1, 2, 3].map((k) => [1700000000 + 10 * k, { load: k }]));
      fitCurve({ model: (t, [a]) => a * days.get(t).load, data: { x: [...days.keys()], y: [0, 2, 4, 7] }, x0: [1] });
      console.log(Int32Array.of(1, 2), new Set([3]));`);
    expect(await user.text("#status")).toBe("Fitted");
    expect(await user.text("#printed-text")).toBe("[1,2] [3]");
    expect(await user.text("#fit")).toContain("1700000020");
  });

  test("draws a curve that is level but for rounding as level", async () => {
    const user = await open();
    await user.solve("var u {1..10}; minimize error: sum {i in 1..10} (u[i] - 3 - 1e-9 * i)^2;");
    const ticks = await user.page.locator('#curves [aria-label="y-axis tick label"] text').allTextContents();
    expect([ticks[0], ticks.length]).toEqual(["0", new Set(ticks).size]);
  });

  test("shows where a script fails, and ends one that never does", async () => {
    const user = await openScripts();
    await user.solve('import { minimize } from "karush";\nminimize({ x0: [1], objective: ([a]) => a + speed });');
    expect(await user.text("#check")).toMatch(/line 2: ReferenceError: speed/);
    expect(await user.text(".cm-lintRange-error")).toBe("speed");
    await user.solve("const a = 1;\nconst b = (2 +;");
    expect(await user.text("#check")).toMatch(/line 2: SyntaxError/);

    await user.type("for (;;);");
    await user.page.click("#solve");
    await user.page.click("#stop");
    expect(await user.text("#status")).toBe("Stopped");
    await user.solve(`import { minimize } from "karush";
      for (let k = 1; k <= 50; k++) minimize({ x0: [0], objective: ([a]) => (a - k) ** 2 });`);
    expect(await user.table("Variables")).toMatchObject({ "x[0]": { value: near(50) } });

    const strict = await openScripts("strict/");
    await strict.solve();
    expect(await strict.text("#explanation")).toContain("script-src needs blob:");
  });

  test("links to the manual and to installing", async () => {
    const { page } = await open();
    await page.click("text=Install");
    expect(await page.locator(":target").innerText()).toMatch(/Install/);
    await page.click('a[href="docs/fit.html"] >> nth=0');
    expect(await page.locator("h1").innerText()).toBe("Fitting data");
  });

  async function startLongSolve(prepare) {
    const user = await open("plain/", { prepare });
    await user.type(LONG_VALLEY);
    await user.page.keyboard.press("ControlOrMeta+Enter");
    await eventually(() => user.text("#status")).toBe("Solving…");
    await eventually(async () => +(await user.figures()).Iterations).toBeGreaterThan(2);
    return user;
  }

  async function expectBestPoint(user) {
    expect(await user.text("#status")).toBe("Stopped");
    while (await user.page.isVisible(".more")) await user.page.click(".more");
    const x = Object.values(await user.table("Variables")).map(({ value }) => value);
    const f = +(await user.figures()).Objective;
    expect(valleyHeight(x) / f).toEqual(near(1));
    expect(f).toBeLessThan(valleyHeight(x.map(() => -1)));
  }

  test("shows progress, and stops with the best point and its report", async () => {
    const user = await startLongSolve((page) => page.clock.install());
    // With the page's clock held, a busy machine cannot make the worker miss its deadline.
    await user.page.clock.pauseAt(Date.now() + 3_600_000);
    await user.page.click("#stop");
    expect((await user.download("Full report")).text).toContain("stopped");
    await expectBestPoint(user);
  });

  test("stops at once, and can solve again, when the worker does not listen", async () => {
    const loseStops = () => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (request) {
        if (request.type !== "stop") post.call(this, request);
      };
    };
    const user = await startLongSolve((page) => page.addInitScript(loseStops));
    const workers = user.page.workers();
    await user.page.keyboard.press("Escape");
    expect(await user.text("#status")).toBe("Stopped");
    await eventually(() => workers.some((worker) => !user.page.workers().includes(worker))).toBe(true);
    await expectBestPoint(user);
    await user.solve(DISC);
    expect(await user.text("#status")).toBe("Optimal");
  });

  test("the arm follows the pointer and the keys", async () => {
    const user = await open("plain/#arm");
    const { page } = user;
    const centre = async (selector) => {
      const { x, y, width, height } = await page.locator(selector).boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const handFrom = async ([x, y]) => centre(".hand").then((hand) => Math.hypot(hand[0] - x, hand[1] - y));
    const [x, y] = await centre("#target");
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 150, y - 80, { steps: 3 });
    await page.mouse.up();
    await eventually(() => handFrom([x - 150, y - 80])).toBeLessThan(2);
    await eventually(() => user.figures("#arm-figures")).toMatchObject({
      Start: "warm",
      "Last solve": expect.stringMatching(/^\d+\.\d+ ms$/),
    });

    await page.uncheck("#warm");
    await page.press("#target", "ArrowLeft");
    const moved = await centre("#target");
    expect(moved[0]).toBeLessThan(x - 155);
    await eventually(() => handFrom(moved)).toBeLessThan(2);
    await eventually(() => user.figures("#arm-figures")).toMatchObject({ Start: "cold" });
  });

  test("works by keyboard, at phone width and in both themes", async () => {
    const { page } = await open("plain/", { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
    const stops = [];
    const controls = [
      "Solve",
      "Robot arm",
      "Manual",
      "Install",
      "AMPL model (.mod)",
      "JavaScript",
      "Example",
      "Open…",
      "Solve",
      "Model",
    ];
    const expected = [...controls, "↓ Full report", "↓ Solver's log"];
    while (stops.length < expected.length) {
      await page.keyboard.press("Tab");
      stops.push(await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent));
    }
    expect(stops).toEqual(expected);
    const hiddenText = await page.$eval(".cm-scroller", (box) => [
      box.scrollWidth - box.clientWidth,
      box.scrollHeight - box.clientHeight,
    ]);
    expect(hiddenText).toEqual([0, 0]);

    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await width()).toBe(340);
    await page.press("#arm-link", "Enter");
    await page.waitForSelector("#arm-times svg");
    expect(await width()).toBe(340);

    const red = () => page.evaluate(() => +/\d+/.exec(getComputedStyle(document.body).backgroundColor));
    expect(await red()).toBeLessThan(50);
    await page.emulateMedia({ colorScheme: "light" });
    expect(await red()).toBeGreaterThan(200);
  });
});

import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";

/** Only a fault should wait this long, however busy the machine is. */
const PATIENCE = 60_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

/** Opens the page for one test, which fails if the page throws or asks for anything that the site does not hold. */
export async function visit(browser, url, { prepare, ...options } = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("response", (response) => response.ok() || faults.push(`missing: ${response.url()}`));
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      faults.push(`foreign: ${route.request().url()}`);
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);
  const visitor = new Visitor(page);
  await visitor.settled();
  return visitor;
}

/** What a person does and reads on the page. */
class Visitor {
  constructor(readonly page) {}

  settled() {
    return this.page.waitForSelector('#result[aria-busy="false"]', { state: "attached" });
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  async choose(label) {
    await this.page.selectOption("#examples", { label });
    await this.settled();
  }

  async type(model) {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(model);
    await eventually(() => this.page.locator("#examples :checked").textContent()).toContain("edited");
  }

  /** Without a text, solves what is there. */
  async solve(model) {
    if (model) await this.type(model);
    await this.page.click("#solve");
    await this.settled();
  }

  /** Opens files, given as contents by name. */
  async open(files) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.page.click("#open")]);
    await chooser.setFiles(
      Object.entries(files).map(([name, contents]) => ({
        name,
        mimeType: "text/plain",
        buffer: Buffer.from(contents),
      })),
    );
  }

  async drop(name, contents) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...Buffer.from(contents)]],
    );
    await this.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  }

  /** Waits until the model in this file has been solved. */
  async solved(file) {
    await eventually(() => this.page.locator("#examples :checked").textContent()).toBe(file);
    await this.settled();
  }

  figures(list = "#figures") {
    return this.page.$$eval(`${list} > div`, (figures) =>
      Object.fromEntries(figures.map((figure) => [...figure.children].map((part) => part.textContent))),
    );
  }

  /** The rows of a table, by name. */
  async table(title) {
    const rows = await this.page.$$eval(`table[aria-label="${title}"] tbody tr`, (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
    return Object.fromEntries(
      rows.map(([name, value, , , multiplier, state]) => [name, { value: +value, multiplier: +multiplier, state }]),
    );
  }

  async download(label) {
    const button = this.page.locator("#downloads button", { hasText: label });
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }
}

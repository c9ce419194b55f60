import { count } from "@karush/report/internal";
import { button, byId, html } from "../dom.ts";
import { describeFailure } from "../format.ts";
import { SolverClient } from "../solver/client.ts";
import type { Checked, Failure, Source } from "../solver/messages.ts";
import { loadDraft, saveDraft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { EXAMPLES } from "./examples.ts";

/** A pause in typing this long, in ms, starts a check. */
const CHECK_DELAY = 350;

/** Holds the current model, shows it, and checks it as it is typed. */
export class SourcePanel {
  private readonly editor: Editor;
  /** A worker of its own, since reading a large model takes seconds and a solve may be running. */
  private readonly checker = new SolverClient();
  private readonly menu = byId<HTMLSelectElement>("examples");
  private readonly ownEntry = html("option", { disabled: "", hidden: "" });
  private loaded: Source = EXAMPLES[0];
  private checkTimer: number | undefined;

  constructor(private readonly listeners: { onLoad: () => void; onEdit: () => void }) {
    this.editor = new Editor(byId("editor"), () => this.edited());
    this.menu.append(...EXAMPLES.map(({ title }) => html("option", {}, title)), this.ownEntry);
    this.menu.addEventListener("change", () => this.load(EXAMPLES[this.menu.selectedIndex]));
  }

  get source(): Source {
    return this.loaded.format === "mod" ? { ...this.loaded, text: this.editor.text } : this.loaded;
  }

  /** Shows the draft from before a reload, or else the first example. */
  restore(): void {
    const text = loadDraft();
    this.load(text === undefined ? EXAMPLES[0] : { format: "mod", file: "model.mod", text }, { undoable: false });
  }

  load(source: Source, history: { undoable: boolean } = { undoable: true }): void {
    this.loaded = source;
    byId("file-error").hidden = true;
    byId("editor").hidden = source.format !== "mod";
    byId("compiled").hidden = source.format === "mod";
    byId("compiled-name").textContent = source.file;
    if (source.format === "mod") this.editor.replaceText(source.text, history);
    this.updateMenu();
    this.checkAfter(0);
    this.listeners.onLoad();
  }

  private edited(): void {
    const { text } = this.editor;
    saveDraft(EXAMPLES.some((example) => example.text === text) ? undefined : text);
    this.updateMenu();
    this.checkAfter(CHECK_DELAY);
    this.listeners.onEdit();
  }

  /** An edited example counts as the user's own, so that the menu can bring the original back. */
  private updateMenu(): void {
    const { source } = this;
    const index = EXAMPLES.findIndex(({ text }) => source.format === "mod" && !source.data && source.text === text);
    const edited = this.loaded.format === "mod" && this.loaded.text !== this.editor.text;
    this.ownEntry.textContent = edited ? `${source.file} (edited)` : source.file;
    this.menu.selectedIndex = index < 0 ? EXAMPLES.length : index;
  }

  private checkAfter(delay: number): void {
    clearTimeout(this.checkTimer);
    this.checker.cancel();
    this.checkTimer = window.setTimeout(async () => {
      const answer = await this.checker.ask("check", this.source);
      if (answer?.type === "checked") this.showSize(answer);
      if (answer?.type === "failure") this.showMistake(answer);
    }, delay);
  }

  private showSize({ variables, constraints }: Checked): void {
    const data = this.loaded.format === "mod" && this.loaded.data ? `, data from ${this.loaded.data.file}` : "";
    this.editor.mark(undefined);
    byId("check").className = "";
    byId("check").textContent = `${count(variables, "variable")}, ${count(constraints, "constraint")}${data}`;
  }

  private showMistake(mistake: Failure): void {
    const { format, file } = this.loaded;
    const inEditor = format === "mod" && mistake.file === file && mistake.line !== undefined;
    const text = describeFailure(mistake);
    this.editor.mark(inEditor ? mistake : undefined);
    byId("check").className = "mistake";
    byId("check").replaceChildren(inEditor ? button(text, () => this.editor.goTo(mistake)) : text);
  }
}

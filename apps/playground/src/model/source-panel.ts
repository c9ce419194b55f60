import { count } from "@karush/report/internal";
import { button, byId, html } from "../dom.ts";
import { describeFailure } from "../format.ts";
import { SolverClient } from "../solver/client.ts";
import type { Checked, Failure, Source } from "../solver/messages.ts";
import { loadDraft, saveDraft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { EXAMPLES } from "./examples.ts";
import type { Language } from "./language.ts";

/** A pause in typing this long, in ms, starts a check. */
const CHECK_DELAY = 350;

const LANGUAGES: Language[] = ["mod", "js"];

/** What one tab holds, also while the other is open. */
interface Tab {
  editor: Editor;
  examples: typeof EXAMPLES;
  loaded: Source;
}

/** Holds the current model or script, shows it, and checks a model as it is typed. */
export class SourcePanel {
  private readonly tabs: Record<Language, Tab> = { mod: this.createTab("mod"), js: this.createTab("js") };
  private language: Language = "mod";
  /** A worker of its own, since reading a large model takes seconds and a solve may be running. */
  private readonly checker = new SolverClient();
  private readonly menu = byId<HTMLSelectElement>("examples");
  private readonly ownEntry = html("option", { disabled: "", hidden: "" });
  private checkTimer: number | undefined;

  constructor(private readonly listeners: { onLoad: () => void; onEdit: () => void }) {
    this.menu.addEventListener("change", () => this.load(this.tab.examples[this.menu.selectedIndex]));
    for (const language of LANGUAGES) {
      byId(`${language}-tab`).addEventListener("click", () => language === this.language || this.open(language));
    }
  }

  get source(): Source {
    const { loaded, editor } = this.tab;
    return loaded.format === "nl" ? loaded : { ...loaded, text: editor.text };
  }

  private get tab(): Tab {
    return this.tabs[this.language];
  }

  /** Shows the drafts from before a reload, or else the first examples. */
  restore(): void {
    for (const format of LANGUAGES) {
      const text = loadDraft(format);
      const source = text === undefined ? this.tabs[format].examples[0] : { format, file: `model.${format}`, text };
      this.fill(source, { undoable: false });
    }
    this.open(loadDraft("tab") === "js" ? "js" : "mod");
  }

  load(source: Source): void {
    this.open(this.fill(source, { undoable: true }));
  }

  /** Marks where a script failed. The browser does not say where a syntax error is, so the editor's parser must. */
  locate(failure: Failure): Failure {
    if (this.language !== "js") return failure;
    const isUnplaced = failure.line === undefined && failure.message.startsWith("SyntaxError");
    const located = isUnplaced ? { ...failure, ...this.tab.editor.syntaxError } : failure;
    this.showMistake(located);
    return located;
  }

  private createTab(language: Language): Tab {
    const examples = EXAMPLES.filter(({ format }) => format === language);
    return { editor: new Editor(language, () => this.edited(language)), examples, loaded: examples[0] };
  }

  /** Puts a source in its tab, and returns which that is. */
  private fill(source: Source, history: { undoable: boolean }): Language {
    const language = source.format === "js" ? "js" : "mod";
    this.tabs[language].loaded = source;
    if (source.format !== "nl") this.tabs[language].editor.replaceText(source.text, history);
    return language;
  }

  private open(language: Language): void {
    this.language = language;
    saveDraft("tab", language);
    const { editor, examples, loaded } = this.tab;
    for (const other of LANGUAGES) byId(`${other}-tab`).ariaPressed = String(other === language);
    if (!editor.element.isConnected) {
      byId("editor").replaceChildren(editor.element);
      this.menu.replaceChildren(...examples.map(({ title }) => html("option", {}, title)), this.ownEntry);
    }
    byId("file-error").hidden = true;
    byId("editor").hidden = loaded.format === "nl";
    byId("compiled").hidden = loaded.format !== "nl";
    byId("compiled-name").textContent = loaded.file;
    this.updateMenu();
    this.checkAfter(0);
    this.listeners.onLoad();
  }

  private edited(language: Language): void {
    const { text } = this.tabs[language].editor;
    saveDraft(language, EXAMPLES.some((example) => example.text === text) ? undefined : text);
    this.updateMenu();
    this.checkAfter(CHECK_DELAY);
    this.listeners.onEdit();
  }

  /** An edited example counts as the user's own, so that the menu can bring the original back. */
  private updateMenu(): void {
    const { loaded, editor, examples } = this.tab;
    const isAllText = loaded.format !== "nl" && !("data" in loaded && loaded.data);
    const index = examples.findIndex(({ text }) => isAllText && editor.text === text);
    const edited = loaded.format !== "nl" && loaded.text !== editor.text;
    this.ownEntry.textContent = edited ? `${loaded.file} (edited)` : loaded.file;
    this.menu.selectedIndex = index < 0 ? examples.length : index;
  }

  /** A script is never checked, since that would run it. */
  private checkAfter(delay: number): void {
    clearTimeout(this.checkTimer);
    this.checker.cancel();
    this.checkTimer = window.setTimeout(
      async () => {
        if (this.language === "js") return this.showNote("Runs in this browser, and only when you press Solve.");
        const answer = await this.checker.ask("check", this.source);
        if (answer?.type === "checked") this.showSize(answer);
        if (answer?.type === "failure") this.showMistake(answer);
      },
      this.language === "js" ? 0 : delay,
    );
  }

  private showSize({ variables, constraints }: Checked): void {
    const { loaded } = this.tab;
    const data = loaded.format === "mod" && loaded.data ? `, data from ${loaded.data.file}` : "";
    this.showNote(`${count(variables, "variable")}, ${count(constraints, "constraint")}${data}`);
  }

  private showNote(note: string): void {
    this.tab.editor.mark(undefined);
    byId("check").className = "";
    byId("check").textContent = note;
  }

  private showMistake(mistake: Failure): void {
    const { editor, loaded } = this.tab;
    const inEditor = loaded.format !== "nl" && mistake.file === loaded.file && mistake.line !== undefined;
    const text = describeFailure(mistake);
    editor.mark(inEditor ? mistake : undefined);
    byId("check").className = "mistake";
    byId("check").replaceChildren(inEditor ? button(text, () => editor.goTo(mistake)) : text);
  }
}

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Failure } from "../solver/messages.ts";
import { modLanguage } from "./language.ts";

/** The editor of a .mod model. Tab is left to the browser, so the keyboard is never trapped in it. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightSpecialChars(),
        history(),
        bracketMatching(),
        modLanguage,
        // Mod-Enter solves, wherever the focus is.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Model", "aria-describedby": "check" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** One step in the history, so that Undo brings the earlier text back. */
  replaceText(text: string, { undoable }: { undoable: boolean }): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: undoable ? isolateHistory.of("full") : Transaction.addToHistory.of(false),
    });
  }

  /** Underlines the word or sign at which a mistake lies. Without one, clears the mark. */
  mark(mistake: Failure | undefined): void {
    const diagnostics = mistake?.line === undefined ? [] : [this.locate(mistake)];
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(mistake: Failure): void {
    this.view.dispatch({ selection: { anchor: this.locate(mistake).from }, scrollIntoView: true });
    this.view.focus();
  }

  private locate({ line: number = 1, column = 1, message }: Failure): Diagnostic {
    const { state } = this.view;
    const line = state.doc.line(Math.min(number, state.doc.lines));
    const from = Math.min(line.from + column - 1, line.to);
    const to = Math.min(Math.max(state.wordAt(from)?.to ?? 0, from + 1), line.to);
    return { from, to, severity: "error", message };
  }
}

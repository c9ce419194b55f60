import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, syntaxTree } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Failure } from "../solver/messages.ts";
import { highlighting, type Language, SYNTAX } from "./language.ts";

/** The editor of a model or a script. Tab is left to the browser, so the keyboard is never trapped in it. */
export class Editor {
  private readonly view: EditorView;

  constructor(language: Language, onChange: () => void) {
    this.view = new EditorView({
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightSpecialChars(),
        history(),
        bracketMatching(),
        SYNTAX[language],
        highlighting,
        EditorView.lineWrapping,
        // Mod-Enter solves, wherever the focus is.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({
          "aria-label": language === "js" ? "Script" : "Model",
          "aria-describedby": "check",
        }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  /** Where the text first stops making sense to the parser that colours it. */
  get syntaxError(): Pick<Failure, "line" | "column"> | undefined {
    const { state } = this.view;
    for (const cursor = syntaxTree(state).cursor(); cursor.next(); ) {
      if (!cursor.type.isError) continue;
      const line = state.doc.lineAt(cursor.from);
      return { line: line.number, column: cursor.from - line.from + 1 };
    }
    return undefined;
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

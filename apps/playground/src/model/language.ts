import { javascriptLanguage } from "@codemirror/lang-javascript";
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `var param set minimize maximize subject subj to check data let fix unfix drop restore objective solve end for repeat
  while until break continue if then else in within default symbolic integer binary dimen ordered circular by and or not
  exists forall union inter diff symdiff cross setof sum prod less div mod display print printf option`.split(/\s+/),
);

interface State {
  inComment: boolean;
}

/** Only for colours. What is right or wrong is for the real reader to say. */
function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^('[^']*'?|"[^"]*"?)/)) return "string";
  if (stream.match("..")) return null;
  if (stream.match(/^(\d+(\.(?!\.)\d*)?|\.\d+)([ed][+-]?\d+)?/i)) return "number";
  if (stream.match("s.t.")) return "keyword";
  if (stream.match(/^[\p{L}_][\p{L}\d_]*/u)) {
    if (KEYWORDS.has(stream.current())) return "keyword";
    return stream.peek() === "(" ? "variableName.standard" : null;
  }
  stream.next();
  return null;
}

/** The languages that the page has an editor for. */
export type Language = "mod" | "js";

export const SYNTAX: Record<Language, Extension> = {
  mod: StreamLanguage.define<State>({
    startState: () => ({ inComment: false }),
    token,
    languageData: { commentTokens: { line: "#" } },
  }),
  js: javascriptLanguage,
};

/** The style sheet gives the colours, for both themes. */
export const highlighting: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: "code-comment" },
    { tag: tags.keyword, class: "code-keyword" },
    { tag: [tags.number, tags.string], class: "code-literal" },
    { tag: [tags.standard(tags.variableName), tags.function(tags.variableName)], class: "code-function" },
  ]),
);

// The editor's text outlives a reload of the tab. Storage may be forbidden or full, and the page works without it.

const KEY = "karush-draft";

export function loadDraft(): string | undefined {
  try {
    return sessionStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Without a text, forgets the draft. */
export function saveDraft(text: string | undefined): void {
  try {
    sessionStorage.removeItem(KEY);
    if (text !== undefined) sessionStorage.setItem(KEY, text);
  } catch {
    // The text is still in the editor.
  }
}

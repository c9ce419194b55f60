// The editors' texts, and which is open, outlive a reload of the tab. Storage may be forbidden or full, and the page
// works without it.

const keyOf = (name: string): string => `karush-${name}`;

export function loadDraft(name: string): string | undefined {
  try {
    return sessionStorage.getItem(keyOf(name)) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Without a text, forgets the draft. */
export function saveDraft(name: string, text: string | undefined): void {
  try {
    sessionStorage.removeItem(keyOf(name));
    if (text !== undefined) sessionStorage.setItem(keyOf(name), text);
  } catch {
    // The text is still in the editor.
  }
}

/** A malformed problem or option. The message is one line that names the entry. */
export class QpError extends Error {
  override readonly name: string = "QpError";
}

import { expect, it } from "vitest";
import { decodeText } from "../src/internal.ts";

const TEXT = "param größe := 1;\n\nvar x;\n";

it("decodes each encoding, with and without a mark", () => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    const forms = [text, Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()];
    expect(forms.map(decodeText)).toEqual(forms.map(() => TEXT));
  }
  expect(decodeText(Buffer.from(TEXT, "latin1"))).toBe(TEXT);
});

it("keeps the dashes and quotes of Windows, so that a reader can name them", () => {
  expect(decodeText(new Uint8Array([0x93, 0x96, 0x31, 0x94, 0x80]))).toBe("“–1”€");
});

it("makes one \\n of each line end, wherever it lies in a long file", () => {
  for (const start of ["", "a"]) expect(decodeText(start + "\r\n".repeat(70_000))).toBe(start + "\n".repeat(70_000));
  const mixed = "é\r\rb\r\n\nc\r";
  for (const form of [mixed, ...["utf8", "latin1", "utf16le"].map((encoding) => Buffer.from(mixed, encoding))]) {
    expect(decodeText(form)).toBe("é\n\nb\n\nc\n");
  }
});

it("names UTF-32", () => {
  expect(() => decodeText(new Uint8Array([0xff, 0xfe, 0, 0, 0x67, 0, 0, 0]))).toThrow(/UTF-32/);
});

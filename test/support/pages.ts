import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

const within = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);

/** Every page of the manual and every README, as paths from the root. */
export const PAGES = [
  ...readdirSync(root),
  ...["docs", ...within("packages"), ...within("apps")].flatMap(within),
].filter((path) => path.endsWith(".md") && !path.endsWith("CHANGELOG.md"));

/** A page's fenced blocks, its links, the anchors of its headings and the cells of its tables. */
export function readPage(path) {
  const text = readFileSync(join(root, path), "utf8");
  const prose = text.replace(FENCED, "");
  const found = (pattern) => Array.from(prose.matchAll(pattern), ([, match]) => match);
  return {
    text,
    blocks: Array.from(text.matchAll(FENCED), ([, language, code]) => ({ language, code })),
    links: Array.from(prose.replace(/`[^`\n]*`/g, "").matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link),
    anchors: found(/^#+ (.*)$/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    ),
    rows: found(/^\|(.*)\|$/gm).map((row) => row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("`", ""))),
  };
}

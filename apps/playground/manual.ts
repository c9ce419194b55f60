import { existsSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { Marked } from "marked";
import type { Plugin } from "vite";

const FOLDER = "manual";
const IMAGES = /\.(png|svg)$/;
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Where a file of the repository is on the site. Sources get .txt, so that a browser shows them. */
function sitePath(path: string): string {
  if (path.endsWith(".md")) return path.replace(/\.md$/, ".html");
  return IMAGES.test(path) ? path : `${path}.txt`;
}

/** The anchor that the manual's own links expect of a heading. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** One page as HTML. `follow` gets each file that it links to. */
function renderPage(path: string, follow: (target: string) => void): string {
  const folder = posix.dirname(path);
  const top = posix.relative(folder, "") || ".";
  const marked = new Marked({
    walkTokens(token) {
      if ((token.type !== "link" && token.type !== "image") || /^(#|https?:)/.test(token.href)) return;
      const [file, anchor] = token.href.split("#");
      follow(posix.join(folder, file));
      token.href = sitePath(file) + (anchor ? `#${anchor}` : "");
    },
    renderer: {
      heading({ tokens, text, depth }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Karush: ${posix.basename(path, ".md")}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="${top}/manual.css">
<nav><a href="${top}/../index.html">Playground</a><a href="${top}/README.html#manual">Manual</a></nav>
<main>${marked.parse(readFileSync(fromRoot(path), "utf8"), { async: false })}</main></html>`;
}

/** The README and all that it leads to, by path on the site. */
function renderManual(): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>([
    ["manual.css", readFileSync(new URL("src/styles/manual.css", import.meta.url))],
  ]);
  const paths = new Set(["README.md"]);
  for (const path of paths) {
    if (!existsSync(fromRoot(path)) || !statSync(fromRoot(path)).isFile()) continue;
    files.set(
      sitePath(path),
      path.endsWith(".md") ? renderPage(path, (target) => paths.add(target)) : readFileSync(fromRoot(path)),
    );
  }
  return files;
}

/** Puts the manual beside the page, so that the links to it work on any server, and match this build. */
export function manual(): Plugin {
  return {
    name: "manual",
    generateBundle() {
      for (const [path, source] of renderManual())
        this.emitFile({ type: "asset", fileName: `${FOLDER}/${path}`, source });
    },
    configureServer(server) {
      server.middlewares.use(`/${FOLDER}`, ({ url = "" }, response) => {
        const contents = renderManual().get(url.slice(1));
        response.writeHead(contents ? 200 : 404, {
          "Content-Type": `${TYPES[posix.extname(url)] ?? "text/plain"}; charset=utf-8`,
        });
        response.end(contents);
      });
    },
  };
}

// Turns docs/ into the pages that the playground links to, so that they need no network and match its version.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import MarkdownIt from "markdown-it";

const markdown = new MarkdownIt();
const { escapeHtml } = markdown.utils;

/** The anchor that GitHub gives a heading, which is what the pages link to. */
const slugOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

markdown.renderer.rules.heading_open = (tokens, i) => `<${tokens[i].tag} id="${slugOf(tokens[i + 1].content)}">`;

/** Only the manual is published with the page, so a link that leaves it for the repository becomes plain text. */
const bodyOf = (source) =>
  markdown
    .render(source)
    .replace(/<a href="\.\.\/[^"]*">(.*?)<\/a>/gs, "$1")
    .replace(/(<a href="[\w-]+)\.md/g, "$1.html");

export function writeManual(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  copyFileSync("playground/styles/manual.css", `${folder}/manual.css`);
  const pages = [];
  for (const name of new Set(["tutorial.md", "language.md", ...readdirSync("docs")])) {
    if (/\.(png|svg)$/.test(name)) copyFileSync(`docs/${name}`, `${folder}/${name}`);
    if (!name.endsWith(".md")) continue;
    const source = readFileSync(`docs/${name}`, "utf8");
    pages.push({ file: name.replace(/md$/, "html"), title: escapeHtml(/^# (.*)/m.exec(source)[1]), source });
  }
  const links = pages.map(({ file, title }) => `<a href="${file}">${title}</a>`).join("\n");
  for (const { file, title, source } of pages) {
    const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · genvm</title>
<link rel="stylesheet" href="manual.css">
<nav>${links}</nav>
<main>${bodyOf(source)}</main>
</html>
`;
    writeFileSync(`${folder}/${file}`, page);
  }
}

import { once } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../cli/play/server.ts";
import { SYNTAX } from "../../playground/page/syntax.ts";
import { importKey } from "../../tools/project.ts";
import { folderWith, genvm } from "../cli/genvm.js";
import { play } from "./play.js";

const test = suite("genvm play");

const FILES = {
  "story/main.gl": '#import "./lib/a.gl" as a\n#import "../outside.txt" as b\n</script><!-- $& #a #[1 +]',
  "story/lib/a.gl": '#import "../words.txt" as words\n#words',
  "story/words.txt": "小明",
  "story/private.txt": "not imported",
  "outside.txt": "beyond the root",
};

/** Unlike `fetch`, it sends the path and the Host header as they are given. */
async function ask(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const projectIn = (page) => JSON.parse(/<script id="project"[^>]*>(.*?)<\/script>/s.exec(page)[1]);

const folder = folderWith(FILES);
let served;
test.before(async () => {
  served = await play(folder, join(folder, "story/main.gl"));
});
test.after(() => served.stop());

test("the page holds a faulty FILE and what it may import, and no path of this machine", async () => {
  const { body } = await ask(served.url);
  assert.equal(projectIn(body), {
    filename: "main.gl",
    source: FILES["story/main.gl"],
    imports: [
      ["lib/a.gl", { filename: "lib/a.gl", source: FILES["story/lib/a.gl"] }],
      ["words.txt", { filename: "words.txt", source: "小明" }],
    ],
    options: { optimize: true },
  });
  assert.not.match(body, folder);
});

test("it serves its own files and no others", async () => {
  const script = await ask(served.url, { path: "/playground.js?v=1" });
  assert.equal([script.status, script.headers["content-type"]], [200, "text/javascript; charset=utf-8"]);
  const others = ["/outside.txt", "/private.txt", "/main.gl", "/../genvm.js", "/%2e%2e/genvm.js", "/%", "/__proto__"];
  for (const path of [...others, join(folder, "outside.txt")])
    assert.is((await ask(served.url, { path })).status, 404, path);
  assert.is((await ask(served.url, { method: "PUT" })).status, 405);
});

test("it answers only to the names of loopback", async () => {
  const statuses = { "localhost:8080": 200, "127.0.0.1": 200, "example.test": 403, "localhost.example.test": 403 };
  for (const [host, status] of Object.entries(statuses)) {
    assert.is((await ask(served.url, { headers: { host } })).status, status, host);
  }
});

test("a FILE that has gone is reported, and the server goes on", async () => {
  rmSync(join(folder, "story/main.gl"));
  const { status, body } = await ask(served.url);
  assert.is(status, 500);
  assert.match(body, "cannot read");
  assert.is((await ask(served.url, { path: "/playground.css" })).status, 200);
});

test("it binds loopback, passes over a default port that is taken, and reports one that was asked for", async () => {
  const { port } = new URL(served.url);
  const { server } = await serve(new Map(), [Number(port), 0]);
  const { address } = server.address();
  server.close();
  assert.is(address, "127.0.0.1");
  const { code, stderr } = genvm(folder, `play --port ${port}`);
  assert.is(code, 1);
  assert.match(stderr, `error[LISTEN_ERROR]: cannot listen on port ${port}`);
});

test("-o writes the whole site, also for standard input, and wrong calls are refused", () => {
  assert.is(genvm(folder, "play - -o a/site", { input: "hello" }).code, 0);
  const site = join(folder, "a/site");
  assert.equal(readdirSync(site).sort(), ["docs", "index.html", "licenses.txt", "playground.css", "playground.js"]);
  assert.is(projectIn(readFileSync(join(site, "index.html"), "utf8")).source, "hello");
  assert.match(readFileSync(join(site, "licenses.txt"), "utf8"), "@codemirror/view");
  assert.match(genvm(folder, "play -o outside.txt").stderr, "WRITE_ERROR");
  assert.match(genvm(folder, "play absent.gl").stderr, "READ_ERROR");
  assert.is(genvm(folder, "play -o site --port 0").code, 2);
});

test("every link of the manual and of the sheet of syntax leads to a page and a heading", () => {
  genvm(folder, "play -o linked");
  const read = (name) => readFileSync(join(folder, "linked/docs", name), "utf8");
  const follow = (link, from) => {
    const [name, anchor] = link.split("#");
    const page = read(name || from);
    if (anchor) assert.ok(page.includes(` id="${decodeURIComponent(anchor)}"`), `${from} links to ${link}`);
  };
  for (const { link } of SYNTAX) follow(link, "the sheet");
  for (const name of readdirSync(join(folder, "linked/docs")).filter((name) => name.endsWith(".html"))) {
    for (const [, link] of read(name).matchAll(/ (?:href|src)="(?!\w+:)([^"]+)"/g)) follow(link, name);
  }
});

test("every spelling of an import's path has one key", () => {
  const keys = ["./a.gl", "a.gl", "../lib/a.gl", "x\\..\\a.gl", "../../../a.gl"].map((path) =>
    importKey(path, "lib/b.gl"),
  );
  assert.equal(keys, ["lib/a.gl", "lib/a.gl", "lib/a.gl", "lib/a.gl", "../../a.gl"]);
});

test.run();

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { vitePlugin } from "genvm/plugin";
import { createServer } from "vite";
import { projectWith } from "../embedding/project.js";
import { browserSuite, eventually } from "./harness.js";

const test = browserSuite("the plugin in Vite's dev server");

const wordsWith = (word) =>
  JSON.stringify({ name: "words", functions: { word: { steps: [{ return: `'${word}'` }] } } });

test("a page reloads when a missing import appears, and when a faulty one is mended", async ({ open }) => {
  const root = projectWith({
    "index.html": '<script type="module" src="/main.js"></script>',
    "main.js": `import quests from "./quests.gl"; import rules from "./rules.json?genvm"; import people from "./people.csv?genvm";
      document.title = [quests, rules, people].map((program) => program.sampler().next()).join().slice(0, 8);`,
    "quests.gl": '#import "./words/names.gl" as names\nmain\n  #names.hero',
    "rules.json": JSON.stringify({
      name: "rules",
      imports: { words: "./words.json" },
      steps: [{ return: "words.word()" }],
    }),
    "words.json": wordsWith("fuzz"),
    "people.csv": "name,age\nAda,36\n",
  });
  const settings = { root, configFile: false, logLevel: "silent", optimizeDeps: { noDiscovery: true } };
  const server = await createServer({ ...settings, plugins: [vitePlugin()], server: { host: "127.0.0.1", port: 0 } });
  try {
    const page = await open((await server.listen()).resolvedUrls.local[0]);
    const shown = () =>
      page
        .evaluate(
          () =>
            document.querySelector("vite-error-overlay")?.shadowRoot.textContent.match(/\[[A-Z_]+\]/)?.[0] ??
            document.title,
        )
        .catch(() => "");
    const names = join(root, "words/names.gl");
    await eventually(shown, "[IMPORT_ERROR]");
    mkdirSync(join(root, "words"));
    writeFileSync(names, "hero\n  小明");
    await eventually(shown, "小明,fuzz,");
    rmSync(names);
    await eventually(shown, "[IMPORT_ERROR]");
    writeFileSync(names, '#import "./names.gl" as self\nhero\n  小红');
    await eventually(shown, "[CIRCULAR_IMPORT]");
    writeFileSync(names, "hero\n  小红");
    await eventually(shown, "小红,fuzz,");
    writeFileSync(join(root, "words.json"), wordsWith("buzz"));
    await eventually(shown, "小红,buzz,");
  } finally {
    await server.close();
  }
});

test.run();

// A `faker:` import in the compiler's diagnostics and in each tool. `npm run build` must come first.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import * as esbuild from "esbuild";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { countWays } from "../../analysis/ways/ways.ts";
import { readProject } from "../../cli/play/site.ts";
import { compile } from "../../compiler/compile.ts";
import { METHODS } from "../../compiler/faker/methods.ts";
import { analyze } from "../../compiler/link.ts";
import { importFaker } from "../../node/files/faker.ts";
import { esbuildPlugin } from "../../node/plugin.ts";
import { build as buildInPlayground } from "../../playground/worker/build.ts";
import { CLI, folderWith, genvm } from "../cli/genvm.js";
import { CHECKOUT, projectWith } from "../embedding/project.js";
import { Editor } from "../lsp/editor.js";
import { allFakers, build, samples, sourceOf } from "./faker.js";

const test = suite("Faker in the tools");

function faultsOf(source, options = { importer: importFaker }) {
  const describe = ({ code, span, message, hint }) =>
    `${code} ${source.slice(span.start, span.end)}: ${message}${hint ? ` (${hint})` : ""}`;
  return analyze(source, options).diagnostics.map(describe).join("\n");
}

test("an unknown locale gets the nearest", () => {
  const faultOf = (locale) => faultsOf(sourceOf(locale, ["#fake.person.firstName"]));
  assert.match(faultOf("zh-cn"), /^IMPORT_ERROR #import "faker:zh-cn" as fake: .* did you mean "zh_CN"\?$/);
  assert.match(faultOf("zh"), 'did you mean "zh_CN" or "zh_TW"?');
  for (const locale of ["klingon", "", "../index"]) assert.match(faultOf(locale), "its locales are af_ZA, ar,");
});

test("a wrong path, missing data and a bad constant are errors at their place", () => {
  for (const [locale, line, expected] of [
    ["en", "a #fake.person.firstNam b", /^UNDEFINED_NAME #fake.person.firstNam: .*did you mean "firstName"/],
    ["en", "#fake.persn.firstName", /^UNDEFINED_NAME #fake.persn: .*did you mean "person"/],
    ["en", "#[fake.person.firstNam]", /^UNDEFINED_NAME fake.person.firstNam: .*did you mean "firstName"/],
    ["en", "#fake.person.last_name.female", /^UNDEFINED_NAME .* nothing named "female" \(it holds generic\)/],
    ["en", "#fake.date.month", /^UNDEFINED_NAME #fake.date.month: .* group .*it holds .*wide/],
    ["en_HK", "#fake.location.zipCode", /^MISSING_DATA #fake.location.zipCode: .* no data for location.postcode$/],
    ["en", '#fake.location.zipCode(nil, "CA")', /^MISSING_DATA .*postcode_by_state$/],
    ["en", '#fake.person.fullName("femle")', /^INVALID_ARGUMENT .*did you mean "female"/],
    ["en", '#fake.lorem.sentence("x")', /^INVALID_ARGUMENT .*must be a number/],
    ["en", "#fake.location.state({abbreviated: true})", /^INVALID_ARGUMENT .*by position/],
    ["en", "#[available(fake.animal.dog)]", /^TYPE_MISMATCH /],
  ])
    assert.match(faultsOf(sourceOf(locale, [line])), expected);
});

test("without Faker at hand the import says what to do, and an importer may still give its own grammar", () => {
  const source = sourceOf("en", ["#fake"]);
  const giving = (text) => ({ importer: (filename) => ({ filename, source: text }) });
  assert.match(faultsOf(source, {}), /^IMPORT_ERROR .*compileFile.*fakerSource/);
  assert.match(faultsOf(source, giving('{"faker":{')), /^IMPORT_ERROR .*not one that fakerSource/);
  assert.is(faultsOf(source, giving("Ann")), "");
});

test("only what a program reaches is linked", () => {
  const holds = (line, text) =>
    Buffer.from(compile(sourceOf("en", [line]), { importer: importFaker }).bytecode).includes(text);
  assert.ok(holds("#fake.person.firstName", "Abigail"));
  assert.not.ok(holds('#fake.person.firstName("male")', "Abigail"));
  assert.not.ok(holds("#fake.location.state", "Abigail"));
  assert.not.ok(holds("#fake.location.state(true)", "Wyoming"));
  assert.not.ok(holds("#fake.location.state", "Hydrogen"));
});

test("a name has one way, and both engines give the same texts", () => {
  const names = new Set(Object.values(allFakers.zh_CN.rawDefinitions.person.first_name).flat());
  assert.is(countWays(build("zh_CN", ["#fake.person.firstName"])), BigInt(names.size));
  const line = "#{a = #fake.person.lastName}$a|slug #fake.internet.email(nil, a) #fake.location.postal_address";
  const program = build("en", [line]);
  assert.equal(samples(program, 0, 500, { engine: "wasm" }), samples(program, 0, 500, { engine: "vm" }));
});

test("a slug of a first name, and of a last name that is not double, is worked out when compiling", () => {
  const asm = (line) =>
    genvm(folderWith({ "main.gl": sourceOf("en", [line]) }), "build main.gl --emit asm -o -").stdout;
  assert.not.match(asm("#fake.person.firstName|slug"), "translate");
  assert.match(asm("#{last = #fake.person.lastName}$last $last|slug"), '["abbott","abernathy"');
});

test("a trace follows a sample whose slug was worked out early", () => {
  const program = build("en", ["#{last = #fake.person.lastName}$last|slug #fake.location.city $last"]);
  const sampler = program.sampler({ seed: 1 });
  const texts = samples(program, 0, 200);
  assert.ok(texts.some((text) => /^\w+-\w+ /.test(text)));
  for (const text of texts) assert.is(sampler.trace("line0").text, text);
});

const MAIN = `#import "faker:zh_CN" as fake
extern $sex = "male"
$colour = *fake.color.human
main
    #fake.person.fullName(sex)在#fake.location.city #[&colour] #fake.airline.airport.name
`;

test("the command line runs, checks, labels and converts it, and warns of nothing", () => {
  const folder = folderWith({ "main.gl": MAIN });
  const run = (call) => {
    const { code, stdout, stderr } = genvm(folder, call);
    assert.equal([code, stderr], [0, ""], call);
    return stdout;
  };
  run("check main.gl --strict");
  const { text, spans } = JSON.parse(run("run main.gl --seed 1 --format jsonl --spans fake.location.city"));
  assert.is(text.slice(spans[0].start, spans[0].end), /在(\S+)/.exec(text)[1]);
  run("build main.gl --emit genson -o main.genson");
  run("convert main.genson -o again.gl");
  assert.is(run("run again.gl --seed 1 -n 20"), run("run main.gl --seed 1 -n 20"));
  assert.match(genvm(folder, "run main.gl --set sex=m").stderr, /^main.gl:5:5: error\[INVALID_ARGUMENT\]: the sex/);
});

test("no bundle holds Faker's data", () => {
  const dist = dirname(CLI);
  for (const name of readdirSync(dist, { recursive: true }).filter((name) => /\.m?js$/.test(name)))
    assert.not.ok(readFileSync(join(dist, name)).includes("Aaliyah"), name);
});

test("the playground builds with the locales that `genvm play` read, and says why it has no others", () => {
  const project = readProject(join(folderWith({ "main.gl": MAIN }), "main.gl"), {});
  assert.equal(
    project.imports.map(([, { filename }]) => filename),
    ["faker:zh_CN"],
  );
  assert.ok(buildInPlayground(project).built);
  const [{ message }] = buildInPlayground({ ...project, source: MAIN.replace("zh_CN", "ja") }).diagnostics;
  assert.match(message, "genvm play FILE");
});

/** Bundles `main.js` for a browser, runs it where nothing of Node's is in sight, and gives what it prints. */
async function printedInBrowser(files) {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: projectWith(files),
    entryPoints: ["main.js"],
    nodePaths: [join(CHECKOUT, "node_modules")],
    bundle: true,
    write: false,
    plugins: [esbuildPlugin()],
  });
  const printed = [];
  runInNewContext(outputFiles[0].text, { TextEncoder, TextDecoder, atob, print: (text) => printed.push(text) });
  return printed[0];
}

test("a browser gets a locale from the plugin, or through an importer", async () => {
  const expected = genvm(folderWith({ "main.gl": MAIN }), "run main.gl --seed 1").stdout.trimEnd();
  const sample = "print(program.sampler({ seed: 1 }).next());";
  assert.is(
    await printedInBrowser({ "main.gl": MAIN, "main.js": `import program from "./main.gl"; ${sample}` }),
    expected,
  );
  const compiling = `import { faker } from "@faker-js/faker/locale/zh_CN";
    import { compile, fakerSource, load } from "genvm";
    const importer = (filename) => ({ filename, source: fakerSource(faker) });
    const program = load(compile(${JSON.stringify(MAIN)}, { importer }).bytecode);`;
  assert.is(await printedInBrowser({ "main.js": compiling + sample }), expected);
});

test("the editor completes paths, shows samples, and leaves Faker's names alone", async () => {
  const editor = await Editor.start({ "main.gl": "" });
  const at = (line, name) => editor.type(`#import "faker:zh_CN" as fake\nmain\n  ${line}`, name);
  const offered = async (...typed) => (await at(...typed).ask("completion")).items.map(({ label }) => label);
  try {
    assert.ok((await offered("#fake.‸")).includes("animal"));
    assert.ok((await offered("#fake.person.fi‸")).includes("firstName"));
    assert.ok((await offered("#fake.person.‸", "untitled:1")).includes("first_name"));
    assert.equal(await offered("#fake.airline.airport.‸"), ["name", "iataCode"]);
    assert.match((await at("#fake.person.s‸ex").ask("hover")).contents.value, /[男女]/);
    assert.match((await at("#fake.per‸son.sex").ask("hover")).contents.value, "it holds");
    assert.match((await at("#fake.person.lastName(‸").ask("signatureHelp")).signatures[0].label, "lastName($sex");
    assert.is(await at("#fake.person.s‸ex").ask("definition"), null);
    const uses = await at("#fake.person.s‸ex #fake.person.sex").ask("references", {
      context: { includeDeclaration: true },
    });
    assert.equal(
      uses.map((use) => editor.show(use)),
      ["main.gl:3:sex", "main.gl:3:sex"],
    );
    assert.match(await editor.rename("gender").catch(({ message }) => message), "a name of Faker's");
    assert.equal(await editor.type('#import "faker:en" as f‸\n#f.animal.dog').rename("data"), {
      "main.gl": '#import "faker:en" as data\n#data.animal.dog',
    });
  } finally {
    await editor.stop();
  }
});

test("the manual lists every method with its parameters", () => {
  const lines = readFileSync(join(CHECKOUT, "docs/faker.md"), "utf8").split("\n");
  for (const [path, { parameters }] of METHODS) {
    const [module, name] = path.split(".");
    const row = lines.find((line) => line.startsWith(`| \`${module}\` |`));
    assert.match(row, `\`${name}${parameters ? `(${parameters.join(", ")})` : ""}\``);
  }
});

test.run();

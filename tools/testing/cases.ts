/** Groups the fences of a Markdown file into tests. */
import { posix } from "node:path";
import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal, reportRefusal } from "../../compiler/refusal.js";
import type { Reporter } from "../../compiler/source.js";
import { didYouMean } from "../../compiler/suggest.js";
import { type Expectations, readExpectations, SAMPLE_FENCES } from "./expectations.js";
import { Fence, type Heading, readBlocks } from "./markdown.js";
import { type OptionReader, splitWords, type TestOptions } from "./options.js";
import { readTreeCheck, TREE_FENCES, type TreeCheck } from "./trees.js";

const INPUT_FILES = {
  genlang: "main.gl",
  genson: "main.json",
  tracery: "main.json",
  "go-json": "main.json",
  krl: "main.krl",
};
const ASSERTION_FENCES = [...SAMPLE_FENCES, ...TREE_FENCES];
const KNOWN_FENCES = [...Object.keys(INPUT_FILES), "file", ...ASSERTION_FENCES];
/** What the commentary of a test may hold. Any other kind is more likely a slip than a remark. */
const REMARK_FENCES = ["", "text"];

export interface TestCase {
  name: string;
  loc: Loc;
  format: keyof typeof INPUT_FILES;
  /** The name of the input among `files`. */
  main: string;
  files: Map<string, Fence>;
  flags: TestOptions;
  expectations: Expectations;
  trees: TreeCheck[];
}

interface Group {
  name: string;
  loc: Loc;
  fences: Fence[];
}

const isInput = ({ kind }: Fence): boolean => Object.hasOwn(INPUT_FILES, kind);
const isAssertion = ({ kind }: Fence): boolean => ASSERTION_FENCES.includes(kind);

function unknownFence({ kind, loc }: Fence): Refusal {
  const hint = didYouMean(kind, KNOWN_FENCES) ?? 'a fence that is only a remark has no kind, or the kind "text"';
  return new Refusal("UNKNOWN_FENCE", `a test has no fence of the kind "${kind}"`, loc, hint);
}

/** Outside "Test:" sections, an input fence is a test when assertions follow it directly. */
function groupExamples(fences: Fence[], title: string, reporter: Reporter): Group[] {
  const groups: Group[] = [];
  let files: Fence[] = [];
  let current: Group | undefined;
  for (const fence of fences) {
    if (!fence.followsFence) current = undefined;
    if (isInput(fence)) {
      current = {
        name: `${title}, line ${reporter.file.span(fence.loc).line}`,
        loc: fence.loc,
        fences: [...files, fence],
      };
      groups.push(current);
      files = [];
    } else if (current && isAssertion(fence)) current.fences.push(fence);
    else {
      if (fence.kind === "file") files.push(fence);
      else if (isAssertion(fence)) {
        const hint = 'put it directly after its input, or put both under a "Test:" heading';
        reporter.error("SYNTAX", `this ${fence.kind} fence belongs to no test`, fence.loc, hint);
      } else if (current && fence.kind.length > 2 && didYouMean(fence.kind, ASSERTION_FENCES))
        current.fences.push(fence);
      current = undefined;
    }
  }
  return groups.filter((group) => !isInput(group.fences[group.fences.length - 1]));
}

/** A test runs to the next test, or to the next heading that is no deeper than its own. */
function groupFences(blocks: (Heading | Fence)[], reporter: Reporter): Group[] {
  const sections: { heading?: Heading; name?: string; fences: Fence[] }[] = [{ fences: [] }];
  for (const block of blocks) {
    const section = sections[sections.length - 1];
    if (block instanceof Fence) {
      if (block.isClosed) section.fences.push(block);
      else reporter.error("SYNTAX", "this fence never closes", block.loc);
      continue;
    }
    const name = /^Test[:：](.*)/s.exec(block.title)?.[1].trim();
    const isWithinTest = section.name !== undefined && block.level > (section.heading?.level ?? 0);
    if (name !== undefined || !isWithinTest) sections.push({ heading: block, name, fences: [] });
  }
  return sections.flatMap(({ heading, name, fences }) =>
    heading && name !== undefined
      ? [{ name, loc: heading.loc, fences }]
      : groupExamples(fences, heading?.title ?? "example", reporter),
  );
}

function readFiles(fences: Fence[], input: Fence, main: string): Map<string, Fence> {
  const files = new Map([[main, input]]);
  for (const fence of fences.filter(({ kind }) => kind === "file")) {
    if (!fence.info) throw new Refusal("SYNTAX", "a file fence needs a name", fence.loc, "write ```file names.gl");
    const name = posix.normalize(fence.info.replace(/^"(.+)"$/, "$1"));
    if (files.has(name)) throw new Refusal("DUPLICATE_NAME", `this test already has a file named "${name}"`, fence.loc);
    files.set(name, fence);
  }
  return files;
}

function readCase({ name, loc, fences }: Group, readOptions: OptionReader): TestCase {
  const unknown = fences.find(({ kind }) => !KNOWN_FENCES.includes(kind) && !REMARK_FENCES.includes(kind));
  if (unknown) throw unknownFence(unknown);
  const [input, second] = fences.filter(isInput);
  const assertions = fences.filter(isAssertion);
  if (!input) {
    throw new Refusal("SYNTAX", "this test has no input", loc, `add a fence: ${Object.keys(INPUT_FILES).join(", ")}`);
  }
  if (second) throw new Refusal("SYNTAX", "a test has only one input", second.loc, 'start another "Test:" heading');
  if (assertions.length === 0) {
    throw new Refusal("SYNTAX", "this test asserts nothing", loc, `add a fence: ${ASSERTION_FENCES.join(", ")}`);
  }
  if (assertions[0].loc.start < input.loc.start) {
    throw new Refusal("SYNTAX", "an assertion comes after the input of its test", assertions[0].loc);
  }
  const format = input.kind as TestCase["format"];
  const main = INPUT_FILES[format];
  const foreign = format === "krl" ? ["odds", "output", "matches"] : ["events", "directives"];
  const misplaced = assertions.find(({ kind }) => foreign.includes(kind));
  if (misplaced) {
    const hint = "a grammar gives samples, and a ruleset answers events with directives";
    throw new Refusal("SYNTAX", `a test of ${format} has no ${misplaced.kind} fence`, misplaced.loc, hint);
  }
  const flags = readOptions(splitWords(input), input.loc);
  if (flags.file !== undefined && input.body.text.trim() !== "")
    throw new Refusal("SYNTAX", "with --file, the input fence is empty", input.loc);
  return {
    name,
    loc,
    format,
    main,
    files: readFiles(fences, input, main),
    flags,
    expectations: readExpectations(assertions.filter(({ kind }) => SAMPLE_FENCES.includes(kind))),
    trees: assertions.filter(({ kind }) => TREE_FENCES.includes(kind)).map(readTreeCheck),
  };
}

/** The tests in the reporter's file. Malformed ones are reported and left out. */
export function readCases(reporter: Reporter, readOptions: OptionReader): TestCase[] {
  const groups = groupFences(readBlocks(reporter.file), reporter);
  return groups.flatMap((group) => reportRefusal(reporter, () => readCase(group, readOptions)) ?? []);
}

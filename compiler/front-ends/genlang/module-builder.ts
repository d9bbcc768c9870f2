/** Puts the lines of a file together: generators, templates and `#if` chains, and the module that holds them. */
import { checkpoint } from "../../checkpoint.js";
import { IN_CODE } from "../../genson/boundary.js";
import type { If, Item, Layer, Loc, Module, Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import { type Environment, type Scope, Scopes } from "../../genson/scope.js";
import { BLOCKS, type BlockWord } from "../../keywords.js";
import { Reporter, type SourceFile } from "../../source.js";
import { blockWord, refuseColon, scanBlockName, scanBlockWord } from "./blocks.js";
import { Body, type Entry } from "./body.js";
import { choice, text } from "./build.js";
import type { Cursor, Spacing } from "./cursor.js";
import { declareBlock, declareVariable, declareVariables, extent, requireChildren } from "./declarations.js";
import type { Line } from "./layout.js";
import { LineReader, type ScopeFinder } from "./line-reader.js";
import { isPlainText, type OptionLine, readExpression, readOption } from "./lines.js";
import { calledNames, hintForNearSignature, mayHaveParameters, readSignature, type Signature } from "./parameters.js";
import { declaresVariable, mayDeclareVariable } from "./variables.js";

const empty = (loc: Loc): Node => text({ value: "", loc });

function readCondition(cursor: Cursor, word: BlockWord): Node | undefined {
  scanBlockWord(cursor, word);
  if (word !== "else") return readExpression(cursor);
  refuseColon(cursor);
  if (!cursor.isAtEnd) cursor.fail('"#else" takes no condition', cursor.line.loc, 'write "#elif"');
  return undefined;
}

function toItem({ name, weight, value, loc }: Entry): Item {
  checkpoint();
  if (weight) return name === undefined ? { weight, value, loc } : { name, weight, value, loc };
  return name === undefined ? { value, loc } : { name, value, loc };
}

export class ModuleBuilder {
  /** The layer that each line of an outline opens, by where the line starts. */
  readonly layers = new Map<number, Layer>();
  private called?: Set<string>;

  /**
   * Some lines, such as `#table legs` and `cost($n)`, are markup where they make sense as markup. `asMarkup` gives the
   * scopes of the file when all of those are read so. Without it, that is the reading that this builder makes.
   */
  constructor(
    private readonly reader: LineReader,
    private readonly asMarkup?: ScopeFinder,
  ) {}

  build(lines: Line[]): Module {
    const { reader } = this;
    const directive = lines.find((line) => blockWord(line.text) === "spacing");
    reader.spacing = directive?.text.slice(-"drop".length) as Spacing | undefined;
    const body = this.readBody(lines);
    const loc = { start: 0, end: reader.reporter.file.text.length };
    const { declarations, finish } = body;
    return { type: "module", ...(finish && { finish }), ...declarations, items: body.options.map(toItem), loc };
  }

  private readBody(lines: Line[], body = new Body(this.reader.reporter), hasOptions = true): Body {
    const { reader } = this;
    let isAfterLeaf = false;
    for (const line of lines) {
      checkpoint();
      const word = this.blockOpenedBy(line);
      let isLeaf = false;
      if (word === "if" || word === "elif" || word === "else") this.addBranch(line, word, body);
      else {
        body.chain = undefined;
        if (word === "record") body.options.push(this.readRecord(line));
        else if (word)
          declareBlock(reader, line, word, body, (arm) => this.readGroup(arm, undefined, reader.isOutline));
        else if (this.isDeclaration(line)) declareVariable(reader, line, body);
        else if (this.hasParameters(line)) body.options.push(this.readWithParameters(line));
        else {
          isLeaf = line.children.length === 0;
          if (line.blankAbove && isLeaf && isAfterLeaf && hasOptions && !reader.isTopLevel) {
            body.options.push({ value: empty(line.blankAbove), loc: line.blankAbove });
          }
          if (!isLeaf || reader.isTopLevel || !reader.skips(line)) {
            body.options.push(this.readEntry(line));
          }
        }
      }
      isAfterLeaf = isLeaf;
    }
    return body;
  }

  /** A word opens a block only on a line that reads as one. Otherwise it may name a generator. */
  private blockOpenedBy(line: Line): BlockWord | undefined {
    const { reader } = this;
    const word = blockWord(line.text);
    if (!word) return undefined;
    const { role, alone, yields } = BLOCKS[word];
    if (yields?.test(line.text) && this.isHidden(word, line)) return undefined;
    const isComplete = (role === "block" && line.children.length > 0) || !!alone?.test(line.text);
    if (isComplete && alone) return word;
    const isName = reader.names().isDeclared(word);
    if (isComplete !== isName) return isComplete ? word : undefined;
    const parses = (word !== "if" && word !== "elif") || reader.probe(line, (cursor) => readCondition(cursor, word));
    return parses ? word : undefined;
  }

  private isHidden(word: BlockWord, line: Line): boolean {
    return !this.asMarkup || this.reader.names(line, this.asMarkup).isDeclared(word);
  }

  /** `cost($n)` is a template if it is a sound one: it has no options under it, its variables exist, and nothing calls it. */
  private hasParameters(line: Line): boolean {
    const { reader, asMarkup } = this;
    if (!asMarkup || !mayHaveParameters(line)) return false;
    const signature: Signature = { name: "", params: [] };
    const isWhole = reader.probe(line, (cursor) => {
      // The outline must come to the same answer, so what is visible is left out of it.
      cursor.names = reader.names(undefined, asMarkup);
      readSignature(cursor, signature, reader.names(line, asMarkup));
      return cursor.isAtEnd;
    });
    if (isWhole === false || signature.name === "") return false;
    if (reader.within(line, () => line.children.some((child) => this.needsPick(child)))) return true;
    const names = reader.names(line, asMarkup);
    this.called ??= calledNames(reader.reporter.file.text);
    if (this.called.has(signature.name) && !names.isDeclared(signature.name)) return true;
    return signature.params.some(({ name }) => !names.longest(name.slice(1), "variable", IN_CODE));
  }

  /** Whether a line would never be used under a template, which picks no child. */
  private needsPick(line: Line): boolean {
    const word = this.blockOpenedBy(line);
    if (word) return word === "if" || word === "pick";
    if (line.children.length > 0) return !isPlainText(line.text.replace(/^\^\S*\s|^["“].*["”]$|\\./g, "x"));
    const { reader, asMarkup } = this;
    const declares = (cursor: Cursor) => {
      cursor.names = reader.names(undefined, asMarkup);
      return declaresVariable(cursor, false, false);
    };
    return !mayDeclareVariable(line.text) || reader.probe(line, declares) === false;
  }

  private readWithParameters(line: Line): Entry {
    const { reader } = this;
    const signature: Signature = { name: "", params: [] };
    reader.read(line, (cursor) => readSignature(cursor, signature, reader.names(line)));
    const { name, params, weight } = signature;
    return { name, weight, value: this.readGroup(line, { name, params }), loc: extent(line) };
  }

  private readRecord(line: Line): Entry {
    const { reader } = this;
    let name = "";
    requireChildren(reader, line, "record");
    reader.read(line, (cursor) => {
      scanBlockWord(cursor, "record");
      name = scanBlockName(cursor);
      refuseColon(cursor);
    });
    const body = new Body(reader.reporter);
    reader.within(line, () => declareVariables(reader, line, body, "record"));
    return { name, value: this.layer(line, { name, record: true }, body, empty(line.loc)), loc: extent(line) };
  }

  private isDeclaration(line: Line): boolean {
    const { reader } = this;
    if (!mayDeclareVariable(line.text)) return false;
    return reader.probe(line, (cursor) => declaresVariable(cursor, reader.isTopLevel, reader.isOutline)) ?? true;
  }

  private addBranch(line: Line, word: BlockWord, body: Body): void {
    const { reader } = this;
    const loc = extent(line);
    const cond = reader.skips(line) ? undefined : reader.read(line, (cursor) => readCondition(cursor, word));
    if (word === "if" || body.chain) requireChildren(reader, line, word);
    else {
      const hint = 'it must come straight after the lines of an "#if" or "#elif", at the same indent';
      reader.reporter.error("SYNTAX", `this "#${word}" has no "#if" before it`, line.loc, hint);
    }
    let { chain } = body;
    if (word === "if" || !chain) {
      chain = { type: "if", branch: [], loc: { ...loc } } satisfies If;
      body.options.push({ value: chain, loc: chain.loc });
    }
    chain.branch.push({ ...(cond && { cond }), value: this.readGroup(line), loc });
    chain.loc.end = loc.end;
    body.chain = line.text === "#else" ? undefined : chain;
  }

  private layer(
    line: Line,
    names: Pick<Layer, "name" | "alias" | "params" | "record">,
    body: Body,
    items: Node,
  ): Layer {
    const layer: Layer = { type: "layer", ...names, ...body.declarations, items, loc: extent(line) };
    if (this.reader.isOutline) this.layers.set(line.loc.start, layer);
    return layer;
  }

  /** A pick among the lines under `line`. Without a name, it is a layer only if they declare something, or `isScope`. */
  private readGroup(line: Line, head?: Pick<Layer, "name" | "params">, isScope = false): Node {
    const body = this.reader.within(line, () => this.readBody(line.children));
    const { start } = (line.children[0] ?? line).loc;
    const options = choice(body.options, { start, end: extent(line).end });
    const isLayer = head || isScope || Object.keys(body.declarations).length > 0;
    return isLayer ? this.layer(line, head ?? {}, body, options) : options;
  }

  private readEntry(line: Line): Entry {
    const { reader } = this;
    const option: OptionLine | undefined = isPlainText(line.text)
      ? { value: text({ value: line.text, loc: line.loc }), plain: line.text, loc: line.loc }
      : reader.read(line, (cursor) => readOption(cursor, reader.names(line), reader.isTopLevel));
    const hasChildren = line.children.length > 0;
    const loc = extent(line);
    if (option?.plain === undefined) {
      const value = hasChildren || option?.bound ? this.readTemplate(line, option) : (option?.value ?? empty(loc));
      return { weight: option?.weight, value, loc, isFaulty: !option };
    }
    const { plain, weight, value } = option;
    const name = plain !== "" && (hasChildren || reader.isTopLevel) ? plain : undefined;
    if (!hasChildren) return { name, weight, value, loc };
    const generator = name && normalName(name);
    return {
      name: generator,
      weight,
      value: this.readGroup(line, generator === undefined ? undefined : { name: generator }),
      loc,
    };
  }

  /** A line with markup, whose children are its inner items. `option` is absent when the line is faulty. */
  private readTemplate(line: Line, option: OptionLine | undefined): Layer {
    const { reader } = this;
    const body = new Body(reader.reporter);
    reader.within(line, () => this.readBody(line.children, body, false));
    for (const variable of option?.bound ?? []) if (!body.hasVariable(variable.name)) body.addVariable(variable);
    for (const { value, loc, isFaulty } of body.options) {
      if (value.type === "layer" && value.name !== undefined) body.declare(value.name, value);
      else if (option && !isFaulty) this.warnOfUnreachable(loc, line);
    }
    if (body.pick && option) {
      this.warnOfUnreachable(line.children.find((child) => blockWord(child.text) === "pick")?.loc ?? line.loc, line);
    }
    body.pick = undefined;
    const alias = normalName(option?.leading?.trim() ?? "");
    return this.layer(line, alias ? { alias } : {}, body, option?.value ?? empty(line.loc));
  }

  private warnOfUnreachable(loc: Loc, template: Line): void {
    const message = "this line is never used, since the line that encloses it holds markup and picks no child";
    const word = blockWord(template.text);
    const hint =
      word === "table" || word === "record"
        ? `a generator named "${word}" hides the keyword, so rename it if this is a ${word}`
        : (hintForNearSignature(template) ??
          "put it under a name that the enclosing line refers to, or indent it less");
    this.reader.reporter.warning("UNREACHABLE", message, loc, hint);
  }
}

/**
 * Gives the scope within a path of lines. The outline of the file is read when a scope is first asked for. `asMarkup`
 * is as for `ModuleBuilder`.
 */
export function outlineOf(lines: Line[], file: SourceFile, environment: Environment, asMarkup?: ScopeFinder) {
  const builder = new ModuleBuilder(new LineReader(new Reporter(file)), asMarkup);
  let scopes: Scopes | undefined;
  return (path: readonly { loc: Loc }[]): Scope => {
    scopes ??= new Scopes(builder.build(lines), environment);
    for (let i = path.length - 1; i >= 0; i--) {
      const layer = builder.layers.get(path[i].loc.start);
      if (layer) return scopes.of(layer);
    }
    return scopes.top;
  };
}

/**
 * The syntax tree of KRL. Types and fields have the names of KRL's own specification, and `--emit ast` prints them as
 * they are. A field that the specification's examples lack is optional, so that those examples give exactly their trees.
 */
import type { Loc } from "../../genson/nodes.js";

interface Base<Type extends string> {
  type: Type;
  loc: Loc;
}

interface Leaf<Type extends string, Value> extends Base<Type> {
  value: Value;
}

export type Identifier = Leaf<"Identifier", string>;
export type Keyword<Word extends string = string> = Leaf<"Keyword", Word>;
export type StringLiteral = Leaf<"String", string>;
export type NumberLiteral = Leaf<"Number", number>;
export type BooleanLiteral = Leaf<"Boolean", boolean>;
export type NullLiteral = Base<"Null">;
/** The value is a valid JavaScript literal, such as `/^(.*)$/i`. Its flags follow the last slash. */
export type RegExpLiteral = Leaf<"RegExp", string>;
/** `<<text #{expression} text>>`. Empty stretches of text are left out. */
export type Chevron = Leaf<"Chevron", Expression[]>;
export type ArrayLiteral = Leaf<"Array", Expression[]>;
export type MapLiteral = Leaf<"Map", MapKeyValuePair[]>;

export interface MapKeyValuePair extends Base<"MapKeyValuePair"> {
  key: StringLiteral;
  value: Expression;
}

/** `ent:name` */
export interface DomainIdentifier extends Base<"DomainIdentifier"> {
  value: string;
  domain: string;
}

export interface UnaryOperator extends Base<"UnaryOperator"> {
  op: "+" | "-" | "not";
  arg: Expression;
}

export type Comparison = "<" | ">" | "<=" | ">=" | "==" | "!=" | "eq" | "neq" | "like" | "><" | "<=>" | "cmp";

export interface InfixOperator extends Base<"InfixOperator"> {
  op: "||" | "&&" | Comparison | "+" | "-" | "*" | "/" | "%";
  left: Expression;
  right: Expression;
}

export interface ConditionalExpression extends Base<"ConditionalExpression"> {
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}

/** `a.b`, `a[b]` or `a{b}`. An operator call such as `a.map(f)` is an application of the first. */
export type MemberExpression = Base<"MemberExpression"> & { object: Expression } & (
    | { property: Identifier | DomainIdentifier; method: "dot" }
    | { property: Expression; method: "index" | "path" }
  );

export interface Application extends Base<"Application"> {
  callee: Expression;
  args: Arguments;
  /** `f(a) with b = 1`, the old spelling of named arguments. */
  with?: Declaration[];
}

export interface Arguments extends Base<"Arguments"> {
  args: Argument[];
}

export type Argument = Expression | NamedArgument;

export interface NamedArgument extends Base<"NamedArgument"> {
  id: Identifier;
  value: Expression;
}

export interface Parameters extends Base<"Parameters"> {
  params: Parameter[];
}

export interface Parameter extends Base<"Parameter"> {
  id: Identifier;
  default: Expression | null;
}

export interface FunctionLiteral extends Base<"Function"> {
  params: Parameters;
  /** The result is a last `ExpressionStatement`, with or without `return`. A body may lack one. */
  body: Statement[];
}

export interface DefAction extends Base<"DefAction"> {
  params: Parameters;
  body: Declaration[];
  action_block: ActionBlock;
  /** What follows the actions, with or without `return`, for the caller's `setting`. */
  returns: Expression[];
}

export type Expression =
  | StringLiteral
  | NumberLiteral
  | BooleanLiteral
  | NullLiteral
  | RegExpLiteral
  | Chevron
  | ArrayLiteral
  | MapLiteral
  | Identifier
  | DomainIdentifier
  | UnaryOperator
  | InfixOperator
  | ConditionalExpression
  | MemberExpression
  | Application
  | FunctionLiteral
  | DefAction;

export interface Declaration extends Base<"Declaration"> {
  op: "=";
  left: Identifier;
  right: Expression;
}

export interface ExpressionStatement extends Base<"ExpressionStatement"> {
  expression: Expression;
}

export type Statement = Declaration | ExpressionStatement;

export interface Ruleset extends Base<"Ruleset"> {
  rid: RulesetID;
  version?: StringLiteral;
  meta?: RulesetMeta;
  global: Declaration[];
  rules: Rule[];
}

export type RulesetID = Leaf<"RulesetID", string>;

export interface RulesetMeta extends Base<"RulesetMeta"> {
  properties: RulesetMetaProperty[];
}

export interface ModuleUse {
  kind: "module";
  /** A quoted path is a `String`. */
  rid: RulesetID | StringLiteral;
  version: StringLiteral | null;
  alias: Identifier | null;
  with: Declaration[] | null;
}

/** What each property of `meta` holds. `share`, `provide` and `key` are read as their plurals. */
export interface MetaValues {
  name: StringLiteral | Chevron;
  description: StringLiteral | Chevron;
  author: StringLiteral | Chevron;
  version: StringLiteral | Chevron;
  logging: BooleanLiteral;
  keys: [Keyword, StringLiteral | Chevron | MapLiteral];
  use: ModuleUse;
  errors: { rid: RulesetID; version: StringLiteral | null };
  configure: { declarations: Declaration[] };
  /** `provides keys a, b to c` has the operator and the rulesets. */
  provides: { operator?: Keyword<"keys">; ids: Identifier[]; rulesets?: RulesetID[] };
  shares: { ids: Identifier[] };
}

export interface MetaProperty<Key extends keyof MetaValues> extends Base<"RulesetMetaProperty"> {
  key: Keyword<Key>;
  value: MetaValues[Key];
}

export type RulesetMetaProperty = { [Key in keyof MetaValues]: MetaProperty<Key> }[keyof MetaValues];

/** The values of the properties with one key, in source order. */
export function metaValues<Key extends keyof MetaValues>({ meta }: Ruleset, key: Key): MetaValues[Key][] {
  const found = (meta?.properties ?? []).filter((property) => property.key.value === key);
  return found.map(({ value }) => value as MetaValues[Key]);
}

export interface Rule extends Base<"Rule"> {
  name: Identifier;
  rule_state: "active" | "inactive";
  select: RuleSelect | null;
  foreach: RuleForEach[];
  prelude: Declaration[];
  action_block: ActionBlock | null;
  postlude: RulePostlude | null;
}

export type RuleSelect = Base<"RuleSelect"> &
  ({ kind: "when"; event: EventNode; within: EventWithin | null } | { kind: "where"; expression: Expression });

export type TimeUnit = "year" | "month" | "week" | "day" | "hour" | "minute" | "second";

export interface EventWithin extends Base<"EventWithin"> {
  expression: Expression;
  time_period: TimeUnit | `${TimeUnit}s`;
}

export interface RuleForEach extends Base<"RuleForEach"> {
  expression: Expression;
  /** The value, and then the key or index. */
  setting: Identifier[];
}

export interface EventExpression extends Base<"EventExpression"> {
  event_domain: Identifier;
  event_type: Identifier;
  event_attrs: AttributeMatch[];
  where: Expression | null;
  setting: Identifier[];
  /** Only the event of a `count` or a `repeat` has one. */
  aggregator: EventAggregator | null;
}

export interface AttributeMatch extends Base<"AttributeMatch"> {
  key: Identifier;
  value: RegExpLiteral;
}

export interface EventAggregator extends Base<"EventAggregator"> {
  op: "max" | "min" | "sum" | "avg" | "push";
  args: Identifier[];
}

/** `a or b or c` leans to the left, and `or(a, b, c)` is one node. */
export type EventOperator = Base<"EventOperator"> &
  (
    | { op: "or" | "and" | "before" | "then" | "after"; args: EventNode[] }
    | { op: "between" | "not between"; args: [EventNode, EventNode, EventNode] }
    | { op: "any"; args: [NumberLiteral, ...EventNode[]] }
  );

export interface EventGroupOperator extends Base<"EventGroupOperator"> {
  op: "count" | "repeat";
  n: NumberLiteral;
  event: EventExpression;
}

export type EventNode = EventExpression | EventOperator | EventGroupOperator;

export interface ActionBlock extends Base<"ActionBlock"> {
  /** The test of `if`. In a `choose` that has no `discriminant`, it is instead what picks the label. */
  condition: Expression | null;
  block_type: "every" | "sample" | "choose";
  /** What picks the label in `if TEST then choose LABEL { … }`, which has both. */
  discriminant?: Expression;
  actions: Action[];
}

export interface Action extends Base<"Action"> {
  label: Identifier | null;
  action: Identifier | DomainIdentifier;
  args: Argument[];
  setting: Identifier[] | null;
  with: Declaration[];
}

/** `else` is whichever of `fired` and `notfired` did not come first, and `finally` is `always`. */
export interface RulePostlude extends Base<"RulePostlude"> {
  fired: PostludeStatement[] | null;
  notfired: PostludeStatement[] | null;
  always: PostludeStatement[] | null;
}

export interface PersistentVariableAssignment extends Base<"PersistentVariableAssignment"> {
  op: ":=";
  left: DomainIdentifier;
  path_expression: Expression | null;
  right: Expression;
}

export interface ClearPersistentVariable extends Base<"ClearPersistentVariable"> {
  variable: DomainIdentifier;
  path_expression: Expression | null;
}

/** `guard event "calm"`, or `event "guard:calm"`. */
export type EventName = { event_domain: Identifier; event_type: Expression } | { event_domainAndType: Expression };

/** `attributes MAP`, or the older `with a = 1 and b = 2`. */
export interface EventAttributes {
  event_attrs: Expression | null;
  with: Declaration[];
}

export type RaiseEventStatement = Base<"RaiseEventStatement"> &
  EventName &
  EventAttributes & { for_rid: Expression | null };

export type ScheduleEventStatement = Base<"ScheduleEventStatement"> &
  EventName &
  EventAttributes &
  ({ at: Expression } | { timespec: Expression }) & { setting: Identifier | null };

export type Level = "error" | "warn" | "info" | "debug";

export interface LogStatement extends Base<"LogStatement"> {
  level: Level;
  expression: Expression;
}

export interface ErrorStatement extends Base<"ErrorStatement"> {
  level: Level;
  expression: Expression;
}

export type LastStatement = Base<"LastStatement">;

export interface GuardCondition extends Base<"GuardCondition"> {
  condition: Expression | "on final";
  statement: UnguardedStatement;
}

export type UnguardedStatement =
  | Statement
  | PersistentVariableAssignment
  | ClearPersistentVariable
  | RaiseEventStatement
  | ScheduleEventStatement
  | LogStatement
  | ErrorStatement
  | LastStatement;

export type PostludeStatement = UnguardedStatement | GuardCondition;

export type Node =
  | Ruleset
  | RulesetID
  | RulesetMeta
  | RulesetMetaProperty
  | Keyword
  | Rule
  | RuleSelect
  | EventWithin
  | RuleForEach
  | EventNode
  | AttributeMatch
  | EventAggregator
  | ActionBlock
  | Action
  | RulePostlude
  | PostludeStatement
  | Expression
  | MapKeyValuePair
  | Arguments
  | NamedArgument
  | Parameters
  | Parameter;

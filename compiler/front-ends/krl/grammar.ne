# KRL, in its old and new spellings. `parse.ts` reads the opening of a ruleset, and then each section by itself.
# A rule that matches no tokens, such as `noOperator`, is a test of what comes next: see `lookahead.ts`.
@preprocessor typescript
@{%
import { checkpoint } from "../../checkpoint.js";
import * as next from "./lookahead.js";
import { ahead, locFrom } from "./position.js";

// Nearley asks the lexer only whether it has a type of token. The real one is built when it is first needed.
const tokenTypes = { has: () => true };

const node = (type, fields) => (parts, first) => ({ type, ...fields(parts), loc: locFrom(first) });
const leaf = (type, valueOf = ({ value }) => value) => ([token]) => ({ type, value: valueOf(token), loc: token.loc });
const keyword = (value, { loc }) => ({ type: "Keyword", value, loc });
const property = (key, valueOf) => node("RulesetMetaProperty", (parts) => ({ key: keyword(key, parts[0]), value: valueOf(parts) }));
const infix = node("InfixOperator", ([left, { text }, right]) => ({ op: text, left, right }));
const member = (method) => node("MemberExpression", ([object, , property]) => ({ object, property, method }));
const joined = node("EventOperator", ([left, { text }, right]) => ({ op: text, args: [left, right] }));
const declaration = node("Declaration", ([left, , right]) => ({ op: "=", left, right }));
const statement = node("ExpressionStatement", (parts) => ({ expression: parts.at(-1) }));
const block = (fields) => node("ActionBlock", (parts) => ({ condition: null, block_type: "every", ...fields(parts) }));
const postlude = (fields) => node("RulePostlude", (parts) => ({ fired: null, notfired: null, always: null, ...fields(parts) }));

const nothing = () => null;
const none = () => [];
const second = (parts) => parts[1];
const only = ([[part]]) => part;
const when = (test) => (parts, first, reject) => (test() ? null : reject);
const unless = (test) => (parts, first, reject) => (test() ? reject : null);

// A list grows as a chain and becomes an array once it has ended, since copying it for each item would be quadratic.
const begin = ([item]) => ({ item, earlier: null });
function extend(parts) {
  checkpoint();
  return { item: parts.at(-1), earlier: parts[0] };
}
function listOf(chain) {
  const items = [];
  for (let link = chain; link; link = link.earlier) items.push(link.item);
  return items.reverse();
}
const listAt = (index) => (parts) => listOf(parts[index]);
%}
@lexer tokenTypes

# An optional part, and any semicolons after it.
clause[PART] -> null {% nothing %} | $PART semicolons {% only %}

opening -> "ruleset" rid "{" {% second %}

section -> rule {% id %}
  | "version" string {% second %}
  | "meta" "{" properties "}" {% node("RulesetMeta", ([, , chain]) => ({ properties: listOf(chain) })) %}
  | "global" "{" declarations "}" {% listAt(2) %}

rid -> ridText ridEnd {% node("RulesetID", ([value]) => ({ value })) %}
ridText -> word {% ([{ value }]) => value %}
  | ridText ridGoesOn (%name | %reserved | %number | "." | "-") {% ([text, , [token]]) => text + token.text %}
ridGoesOn -> null {% when(next.atRestOfRid) %}
ridEnd -> null {% unless(next.atRestOfRid) %}

# Meta

properties -> null {% nothing %} | properties property {% extend %} | properties ";" {% id %}

property -> textKey text {% node("RulesetMetaProperty", ([key, value]) => ({ key: keyword(key.text, key), value })) %}
  | "logging" switch {% property("logging", second) %}
  | keysKey word (text | map) {% property("keys", ([, name, [value]]) => [keyword(name.value, name), value]) %}
  | "use" "module" (rid | string) version ("alias" name {% second %}):? with:? {%
      property("use", ([, , [rid], version, alias, bindings]) => ({ kind: "module", rid, version, alias, with: bindings }))
    %}
  | "errors" "to" rid version {% property("errors", ([, , rid, version]) => ({ rid, version })) %}
  | "configure" "using" settings noSetting {% property("configure", ([, , chain]) => ({ declarations: listOf(chain) })) %}
  | sharesKey exports {% property("shares", ([, ids]) => ({ ids })) %}
  | providesKey noKeys exports {% property("provides", ([, , ids]) => ({ ids })) %}
  | providesKey "keys" exports "to" rids noComma {%
      property("provides", ([, keys, ids, , rids]) => ({ operator: keyword("keys", keys), ids, rulesets: listOf(rids) }))
    %}

textKey -> ("name" | "description" | "author" | "version") {% only %}
keysKey -> ("keys" | "key") {% only %}
sharesKey -> ("shares" | "share") {% only %}
providesKey -> ("provides" | "provide") {% only %}
text -> string {% id %} | chevron {% id %}
switch -> "on" {% leaf("Boolean", () => true) %} | "off" {% leaf("Boolean", () => false) %}
version -> "version" string {% second %} | null {% unless(() => ahead().text === "version" && ahead(1).type === "string") %}
settings -> binding {% begin %} | settings ("and" | ";"):? binding {% extend %}
exports -> names noComma {% listAt(0) %} | names "," statementEnd {% listAt(0) %}
rids -> rid {% begin %} | rids "," rid {% extend %}
noSetting -> null {% unless(next.atSetting) %}
noKeys -> null {% unless(next.atProvidedKeys) %}
noComma -> null {% unless(() => ahead().text === ",") %}

# Rules

rule -> "rule" word state "{" clause[select] loops clause[prelude] clause[actionBlock] clause[postlude] "}" {%
    node("Rule", ([, name, rule_state, , select, loops, prelude, action_block, postlude]) =>
      ({ name, rule_state, select, foreach: listOf(loops), prelude: prelude ?? [], action_block, postlude }))
  %}

state -> null {% () => "active" %} | "is" ("active" | "inactive") {% ([, [{ text }]]) => text %}
semicolons -> null {% nothing %} | semicolons ";" {% nothing %}
loops -> null {% nothing %} | loops loop semicolons {% ([earlier, item]) => ({ item, earlier }) %}
loop -> "foreach" expression setting {% node("RuleForEach", ([, expression, setting]) => ({ expression, setting })) %}
prelude -> "pre" "{" declarations "}" {% listAt(2) %}

setting -> "setting" nameList {% second %}
nameList -> "(" ")" {% none %} | "(" names ",":? ")" {% listAt(1) %}
names -> name {% begin %} | names "," name {% extend %}

with -> "with" bindings noBinding {% listAt(1) %}
bindings -> binding {% begin %} | bindings "and":? binding {% extend %}
binding -> name "=" expression {% declaration %}
noBinding -> null {% unless(next.atBinding) %}

# Events. Each rule binds tighter than the one above it.

select -> "select" "when" events within {% node("RuleSelect", ([, , event, within]) => ({ kind: "when", event, within })) %}
  | "select" "where" expression {% node("RuleSelect", ([, , expression]) => ({ kind: "where", expression })) %}

within -> null {% unless(next.atEventJoiner) %}
  | "within" expression period {% node("EventWithin", ([, expression, { text }]) => ({ expression, time_period: text })) %}
period -> ("seconds" | "minutes" | "hours" | "days" | "weeks" | "months" | "years") {% only %}
  | ("second" | "minute" | "hour" | "day" | "week" | "month" | "year") {% only %}

events -> allEvents {% id %} | events "or" allEvents {% joined %}
allEvents -> sequence {% id %} | allEvents "and" sequence {% joined %}
sequence -> bounded {% id %} | sequence order bounded {% joined %}
order -> "before" {% id %} | "then" {% id %} | "after" {% id %}

bounded -> eventGroup {% id %}
  | bounded "not":? "between" "(" events "," events ")" {%
      node("EventOperator", ([inner, not, , , from, , to]) => ({ op: not ? "not between" : "between", args: [inner, from, to] }))
    %}

eventGroup -> event {% id %}
  | "(" events ")" {% second %}
  | ("or" {% id %} | "and" {% id %} | order {% id %}) eventList {% node("EventOperator", ([{ text }, args]) => ({ op: text, args })) %}
  | "any" count eventList {% node("EventOperator", ([, count, events]) => ({ op: "any", args: [count, ...events] })) %}
  | ("count" | "repeat") count "(" event ")" aggregator {%
      node("EventGroupOperator", ([[{ text }], n, , event, , aggregator]) => ({ op: text, n, event: { ...event, aggregator } }))
    %}

eventList -> "(" eventItems ",":? ")" {% listAt(1) %}
eventItems -> events {% begin %} | eventItems "," events {% extend %}
count -> wholeNumber number {% second %}
wholeNumber -> null {% unless(() => ahead().text.includes(".")) %}

aggregator -> null {% unless(next.atAggregator) %}
  | ("max" | "min" | "sum" | "avg" | "push") nameList {% node("EventAggregator", ([[{ text }], args]) => ({ op: text, args })) %}

event -> word ":":? word attributes noAttribute filter {%
    node("EventExpression", ([event_domain, , event_type, attributes, , [where, setting]]) =>
      ({ event_domain, event_type, event_attrs: listOf(attributes), where, setting, aggregator: null }))
  %}

attributes -> null {% nothing %} | attributes attribute {% extend %}
attribute -> word regexp {% node("AttributeMatch", ([key, value]) => ({ key, value })) %}
noAttribute -> null {% unless(next.atAttribute) %}

filter -> null {% () => [null, []] %}
  | "where" expression setting:? {% ([, where, setting]) => [where, setting ?? []] %}
  | setting ("where" expression {% second %}):? {% ([setting, where]) => [where, setting] %}

# Actions

actionBlock -> actions actionsEnd {% block(([chain]) => ({ actions: listOf(chain) })) %}
  | manner actionList {% block(([block_type, actions]) => ({ block_type, actions })) %}
  | "choose" postfix actionList {% block(([, condition, actions]) => ({ condition, block_type: "choose", actions })) %}
  | test "choose" postfix actionList {%
      block(([condition, , discriminant, actions]) => ({ condition, block_type: "choose", discriminant, actions }))
    %}
  | test (manner {% id %} | "choose" {% () => "choose" %}):? (actionList {% id %} | actions actionsEnd {% listAt(0) %}) {%
      block(([condition, manner, actions]) => ({ condition, block_type: manner ?? "every", actions }))
    %}

test -> "if" expression "then" {% second %}
manner -> "every" {% () => "every" %} | "sample" {% () => "sample" %}
actionList -> "{" "}" {% none %} | "{" actions semicolons "}" {% listAt(1) %}
actions -> action {% begin %} | actions semicolons action {% extend %}
actionsEnd -> null {% unless(next.atAction) %}

action -> (word "=>" {% id %}):? noClause variable arguments actionOptions {%
    node("Action", ([label, , action, { args }, [setting, bindings]]) => ({ label, action, args, setting, with: bindings ?? [] }))
  %}
actionOptions -> setting:? with:? | with setting {% ([bindings, setting]) => [setting, bindings] %}
noClause -> null {% unless(next.atClause) %}

# Postludes

postlude -> "always" effects {% postlude(([, always]) => ({ always })) %}
  | "fired" effects otherwise:? finally:? {% postlude(([, fired, notfired, always]) => ({ fired, notfired, always })) %}
  | "notfired" effects otherwise:? finally:? {% postlude(([, notfired, fired, always]) => ({ fired, notfired, always })) %}
otherwise -> ("else" | "notfired") effects {% second %}
finally -> ("finally" | "always") effects {% second %}

effects -> "{" effectItems "}" {% listAt(1) %}
effectItems -> null {% nothing %} | effectItems guarded {% extend %} | effectItems ";" {% id %}

guarded -> effect {% id %}
  | effect "if" expression {% node("GuardCondition", ([statement, , condition]) => ({ condition, statement })) %}
  | effect "on" "final" {% node("GuardCondition", ([statement]) => ({ condition: "on final", statement })) %}

effect -> declaration {% id %}
  | noStatementWord expressionStatement effectEnd {% second %}
  | qualified path:? ":=" value {%
      node("PersistentVariableAssignment", ([left, path_expression, , right]) => ({ op: ":=", left, path_expression, right }))
    %}
  | "clear" qualified path:? {% node("ClearPersistentVariable", ([, variable, path_expression]) => ({ variable, path_expression })) %}
  | "raise" eventName ("for" expression {% second %}):? payload {%
      node("RaiseEventStatement", ([, name, for_rid, payload]) => ({ ...name, for_rid, ...payload }))
    %}
  | "schedule" eventName timing payload ("setting" "(" name ")" {% ([, , name]) => name %}):? {%
      node("ScheduleEventStatement", ([, name, timing, payload, setting]) => ({ ...name, ...timing, ...payload, setting }))
    %}
  | "log" level expression {% node("LogStatement", ([, { text }, expression]) => ({ level: text, expression })) %}
  | "log" noLevel expression {% node("LogStatement", ([, , expression]) => ({ level: "info", expression })) %}
  | "error" level expression {% node("ErrorStatement", ([, { text }, expression]) => ({ level: text, expression })) %}
  | "last" {% node("LastStatement", () => ({})) %}

path -> "{" expression "}" {% second %}
level -> ("error" | "warn" | "info" | "debug") {% only %}
timing -> "at" expression {% ([, at]) => ({ at }) %} | "repeat" expression {% ([, timespec]) => ({ timespec }) %}

eventName -> "event" expression {% ([, event_domainAndType]) => ({ event_domainAndType }) %}
  | notEvent name "event" expression {% ([, event_domain, , event_type]) => ({ event_domain, event_type }) %}

payload -> with:? {% ([bindings]) => ({ event_attrs: null, with: bindings ?? [] }) %}
  | "attributes" expression {% ([, event_attrs]) => ({ event_attrs, with: [] }) %}

noLevel -> null {% unless(next.atLevel) %}
notEvent -> null {% unless(() => ahead().text === "event") %}
noStatementWord -> null {% unless(next.atStatementWord) %}
effectEnd -> null {% when(() => next.atStatementEnd() || next.atGuard()) %}

# Statements

declarations -> null {% nothing %} | declarations declaration {% extend %} | declarations ";" {% id %}
declaration -> name "=" value {% declaration %}

statements -> null {% nothing %}
  | statements declaration {% extend %}
  | statements expressionStatement statementEnd {% ([earlier, item]) => ({ item, earlier }) %}
  | statements ";" {% id %}
expressionStatement -> value {% statement %}
returned -> "return" value {% statement %}
statementEnd -> null {% when(next.atStatementEnd) %}

# Only here can a call have `with`. Elsewhere that word belongs to the action or the statement around it.
value -> expression {% id %}
  | call with {% node("Application", ([{ callee, args }, bindings]) => ({ callee, args, with: bindings })) %}

# Expressions. Each rule binds tighter than the one above it.

expression -> or noOperator {% id %}
  | or "=>" or "|" expression {%
      node("ConditionalExpression", ([test, , consequent, , alternate]) => ({ test, consequent, alternate }))
    %}
noOperator -> null {% unless(next.atOperator) %}

or -> and {% id %} | or "||" and {% infix %}
and -> comparison {% id %} | and "&&" comparison {% infix %}
comparison -> sum {% id %} | comparison comparer sum {% infix %}
comparer -> ("==" | "!=" | "<" | "<=" | ">" | ">=" | "><" | "<=>" | "like" | "cmp" | "eq" | "neq") {% only %}
sum -> product {% id %} | sum "+" product {% infix %} | sum "-" product {% infix %}
product -> prefixed {% id %} | product ("*" {% id %} | "/" {% id %} | "%" {% id %}) prefixed {% infix %}

prefixed -> postfix noSuffix {% id %}
  | ("+" | "-" | "not") prefixed {% node("UnaryOperator", ([[{ text }], arg]) => ({ op: text, arg })) %}
noSuffix -> null {% unless(next.atSuffix) %}

postfix -> primary {% id %}
  | call {% id %}
  | postfix "." (word {% id %} | qualified {% id %}) {% member("dot") %}
  | postfix "[" expression "]" {% member("index") %}
  | postfix "{" expression "}" {% member("path") %}

call -> postfix arguments {% node("Application", ([callee, args]) => ({ callee, args })) %}
arguments -> "(" (argumentItems ",":? {% id %}):? ")" {% node("Arguments", ([, chain]) => ({ args: listOf(chain) })) %}
argumentItems -> argument {% begin %} | argumentItems "," argument {% extend %}
argument -> expression {% id %} | name "=" expression {% node("NamedArgument", ([id, , value]) => ({ id, value })) %}

primary -> variable {% id %}
  | string {% id %}
  | number {% id %}
  | regexp {% id %}
  | chevron {% id %}
  | map {% id %}
  | "true" {% leaf("Boolean", () => true) %}
  | "false" {% leaf("Boolean", () => false) %}
  | "null" {% node("Null", () => ({})) %}
  | "(" expression ")" {% second %}
  | "[" (items ",":? {% id %}):? "]" {% node("Array", ([, chain]) => ({ value: listOf(chain) })) %}
  | "function" parameters "{" statements clause[returned] "}" {%
      node("Function", ([, params, , earlier, item]) => ({ params, body: listOf(item ? { item, earlier } : earlier) }))
    %}
  | "defaction" parameters "{" declarations actionBlock results "}" {%
      node("DefAction", ([, params, , body, action_block, results]) =>
        ({ params, body: listOf(body), action_block, returns: listOf(results) }))
    %}

items -> expression {% begin %} | items "," expression {% extend %}
results -> semicolons {% nothing %}
  | semicolons ("return" | "returns") items semicolons {% ([, , chain]) => chain %}
  | semicolons ";" noClause items semicolons {% ([, , , chain]) => chain %}

map -> "{" (pairs ",":? {% id %}):? "}" {% node("Map", ([, chain]) => ({ value: listOf(chain) })) %}
pairs -> pair {% begin %} | pairs "," pair {% extend %}
pair -> string ":" expression {% node("MapKeyValuePair", ([key, , value]) => ({ key, value })) %}

chevron -> "<<" chevronParts ">>" {% node("Chevron", ([, chain]) => ({ value: listOf(chain) })) %}
chevronParts -> null {% nothing %} | chevronParts chevronPart {% extend %}
chevronPart -> %text {% leaf("String") %} | "#{" expression "}" {% second %}

parameters -> "(" (parameterItems ",":? {% id %}):? ")" {% node("Parameters", ([, chain]) => ({ params: listOf(chain) })) %}
parameterItems -> parameter {% begin %} | parameterItems "," parameter {% extend %}
parameter -> name ("=" expression {% second %}):? {% node("Parameter", ([id, value]) => ({ id, default: value })) %}

variable -> name {% id %} | qualified {% id %}
qualified -> %name ":" word {% node("DomainIdentifier", ([domain, , { value }]) => ({ value, domain: domain.text })) %}
name -> %name {% leaf("Identifier") %}
word -> %name {% leaf("Identifier") %} | %reserved {% leaf("Identifier") %}
string -> %string {% leaf("String") %}
number -> %number {% leaf("Number", ({ text }) => Number(text)) %}
regexp -> %regexp {% leaf("RegExp") %}

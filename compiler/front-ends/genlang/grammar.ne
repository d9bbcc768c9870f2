# The grammar of one line of GenLang, over the tokens that the scanners make. A quoted terminal is a token's type.
# An action that takes `loc` receives the place of all that its rule covers.
#
# Lists grow on the left and are only flattened by a rule that ends in a closing token, which keeps long lines linear.

@preprocessor typescript

@{%
import * as build from "./build.js";
import { append, first, toArray } from "./build.js";

// The tokens are made before parsing starts, so all that Nearley needs here is to know that they have types.
const tokens = { has: () => true };
%}

@lexer tokens

# ---- Lines

OptionLine -> Weight:? Parts %end         {% ([weight, parts], loc) => build.alternative(weight, toArray(parts), loc) %}
ExpressionLine -> Expression %end         {% id %}
StatementLine -> Statements %end          {% ([statements]) => toArray(statements) %}
    | Effect %end                         {% ([effect]) => effect.items %}
BranchLine -> Patterns Guard:? "=>" Result
                                          {% ([req, guard, , to], loc) => build.branch(toArray(req), guard, to, loc) %}
DomainLine -> DomainEntries %end          {% ([entries]) => toArray(entries) %}

# ---- Text

Parts -> null                             {% () => undefined %}
    | Parts Part                          {% ([parts, part]) => append(parts, part) %}

Part -> %text                             {% ([text]) => build.text(text) %}
    | Markup                              {% id %}
    | Variable                            {% id %}
    | Dotted                              {% id %}
    | Effect                              {% id %}
    | %binding "=" Markup                 {% ([name, , value], loc) => build.binding(name, value, loc) %}

Weight -> %weight                         {% ([weight]) => build.number(weight) %}
    | "^[" Expression "]"                 {% ([, weight]) => weight %}

Markup -> Reference                       {% id %}
    | Choice                              {% id %}
    | "#[" Expression "]"                 {% ([, value]) => value %}
    | "#*" Count Repeated                 {% ([, count, value], loc) => build.repetition(count, value, loc) %}
    | %hook Arguments                     {% ([name, args], loc) => build.call(name, args, loc, "hook") %}
    | %macro Arguments                    {% ([name, args], loc) => build.call(name, args, loc, "macro") %}
    | Markup Filter                       {% ([left, [name, args]], loc) => build.filter(left, name, args, loc) %}

Filter -> %filterBar %name Arguments:?    {% ([, name, args]) => [name, args ?? []] %}

Reference -> %reference                   {% ([name]) => build.generator(name) %}
    | %callee Arguments                   {% ([name, args], loc) => build.call(name, args, loc) %}
    | %table "(" Conditions ")" Cell:?    {% ([name, , where, , cell], loc) => build.draw(name, toArray(where), cell, loc) %}

Conditions -> null {% () => undefined %} | ConditionList ",":? {% id %}
ConditionList -> Condition                {% first %}
    | ConditionList "," Condition         {% ([list, , condition]) => append(list, condition) %}
Condition -> %column "=" Element          {% ([column, , value], loc) => ({ column: column.value, value, loc }) %}
Cell -> %columnDot %column                {% ([, column]) => column %}

Choice -> "#(" Alternatives ")"           {% ([, list], loc) => build.inlineChoice(toArray(list), loc) %}
Alternatives -> Alternative               {% first %}
    | Alternatives %bar Alternative       {% ([list, , alternative]) => append(list, alternative) %}
Alternative -> Weight:? Parts             {% ([weight, parts], loc) => ({ weight, parts, loc }) %}
    | Weight:? %quote Parts %quote        {% ([weight, , parts], loc) => ({ weight, parts, loc }) %}

Count -> %number                          {% ([count]) => Number(count.value) %}
    | "[" Expression "]"                  {% ([, count]) => count %}
    | Call                                {% id %}
Repeated -> Reference {% id %} | Choice {% id %} | Template {% id %}

Template -> %template Parts %templateEnd  {% ([, parts], loc) => build.template(toArray(parts), loc) %}

Variable -> Indexed                       {% id %}
    | Indexed "else" String               {% ([left, , right], loc) => build.binary("else", left, right, loc) %}
    | Variable Filter                     {% ([left, [name, args]], loc) => build.filter(left, name, args, loc) %}
Indexed -> %variable                      {% ([name]) => build.ref(name) %}
    | %found                              {% (_, loc) => ({ type: "found", loc }) %}
    | Indexed Index                       {% ([left, index], loc) => build.binary("index", left, index, loc) %}

# `$m.key`. The scanner brackets the indexes and filters that follow it with %found and %otherwise.
Dotted -> Indexed "." %name               {% ([of, , keys], loc) => build.member(of, keys, loc) %}
    | Indexed "." %name (Variable | Dotted) %otherwise
                                          {% ([of, , keys, [value], end], loc) => build.member(of, keys, loc, value, end.node) %}

Effect -> "#{" Statements "}"             {% ([, list], loc) => ({ type: "effect", items: toArray(list), loc }) %}

# ---- Statements

Statements -> null                        {% () => undefined %}
    | Statement                           {% first %}
    | Statements ";"                      {% id %}
    | Statements ";" Statement            {% ([list, , statement]) => append(list, statement) %}

Statement -> Expression                   {% id %}
    | Target Assigns Expression           {% ([target, sign, value], loc) => build.assignment(target, sign, value, loc) %}
    | Target ("++" | "--")                {% ([target, [sign]], loc) => build.step(target, sign, loc) %}
Assigns -> ("=" | "+=" | "-=" | "*=" | "/=")  {% ([[sign]]) => sign %}

Target -> %name                           {% ([name]) => ({ name, index: [] }) %}
    | Target (Index | Member)             {% ([{ name, index }, [step]]) => ({ name, index: [...index, step] }) %}

# ---- Expressions, loosest first

Expression -> Pipe                        {% id %}
    | Expression "else" Pipe              {% build.infix %}
Pipe -> Conditional                       {% id %}
    | Pipe Piped                          {% ([left, [name, args]], loc) => build.filter(left, name, args, loc) %}
    | Pipe "|" %name PipeArguments        {% ([left, , name, args], loc) => build.filter(left, name, args, loc) %}
PipeArguments -> "," Conditional          {% ([, argument]) => [argument] %}
    | PipeArguments "," Conditional       {% ([args, , argument]) => [...args, argument] %}

# An expression within a list or a call, where a comma ends a pipe.
Element -> ElementPipe                    {% id %}
    | Element "else" ElementPipe          {% build.infix %}
ElementPipe -> Conditional                {% id %}
    | ElementPipe Piped                   {% ([left, [name, args]], loc) => build.filter(left, name, args, loc) %}
Piped -> "|" %name Arguments:?            {% ([, name, args]) => [name, args ?? []] %}

Conditional -> Or                         {% id %}
    | Or "?" Element ":" Conditional      {% ([cond, , yes, , no], loc) => build.conditional(cond, yes, no, loc) %}
Or -> And {% id %} | Or "or" And          {% build.infix %}
And -> Not {% id %} | And "and" Not       {% build.infix %}
Not -> Comparison                         {% id %}
    | "not" Not                           {% ([, operand], loc) => build.unary("not", operand, loc) %}

# `1 < x < 3` would not mean what it says, so it does not parse.
Comparison -> Sum                         {% id %}
    | Sum Orders Sum                      {% build.infix %}
    | Comparison Equates Sum              {% build.infix %}
Sum -> Product {% id %} | Sum Adds Product            {% build.infix %}
Product -> Unary {% id %} | Product Multiplies Unary  {% build.infix %}

Orders -> "<" {% id %} | "<=" {% id %} | ">" {% id %} | ">=" {% id %}
Equates -> "==" {% id %} | "!=" {% id %}
Adds -> "+" {% id %} | "-" {% id %}
Multiplies -> "*" {% id %} | "/" {% id %} | "%" {% id %}

Unary -> Postfix                          {% id %}
    | "-" Unary                           {% ([, operand], loc) => build.negative(operand, loc) %}
    | "&" Unary                           {% ([, operand], loc) => build.unary("deref", operand, loc) %}
    | "*" (%name | %reference | %string)  {% ([, [name]], loc) => build.unary("ref", build.referent(name), loc) %}

Postfix -> Operand                        {% id %}
    | Postfix (Index | Member)            {% ([left, [index]], loc) => build.binary("index", left, index, loc) %}
    | Postfix ("." | "->") %name Arguments
                                          {% ([left, [sign], name, args], loc) => build.method(left, sign, name, args, loc) %}
Index -> "[" Expression "]"               {% ([, index]) => index %}
Member -> "." %name                       {% ([, name]) => build.text(name) %}

Operand -> Literal                        {% id %}
    | %name                               {% ([name]) => build.variable(name) %}
    | Call                                {% id %}
    | Markup                              {% id %}
    | Template                            {% id %}
    | "(" Expression ")"                  {% ([, value]) => value %}
    | "[" Elements "]"                    {% ([, list], loc) => ({ type: "vec", items: toArray(list), loc }) %}
    | "{" Entries "}"                     {% ([, list], loc) => ({ type: "map", items: toArray(list), loc }) %}

Literal -> %number                        {% ([number]) => build.number(number) %}
    | %constant                           {% ([constant]) => build.constant(constant) %}
    | String                              {% id %}
String -> %string                         {% ([string]) => build.text(string) %}

Call -> %name Arguments                   {% ([name, args], loc) => build.call(name, args, loc) %}
Arguments -> "(" Elements ")"             {% ([, list]) => toArray(list) %}

Elements -> null {% () => undefined %} | ElementList ",":? {% id %}
ElementList -> Element                    {% first %}
    | ElementList "," Element             {% ([list, , element]) => append(list, element) %}

Entries -> null {% () => undefined %} | EntryList ",":? {% id %}
EntryList -> Entry                        {% first %}
    | EntryList "," Entry                 {% ([list, , entry]) => append(list, entry) %}
Entry -> Key ":" Element                  {% ([key, , value], loc) => ({ key, value, loc }) %}
Key -> (%string | %name | %word | %number)  {% ([[key]]) => key.value %}

# ---- Matchers

Patterns -> Pattern                       {% first %}
    | Patterns "," Pattern                {% ([list, , pattern]) => append(list, pattern) %}
Pattern -> SinglePattern                  {% first %}
    | Pattern "|" SinglePattern           {% ([list, , pattern]) => append(list, pattern) %}

SinglePattern -> "_"                      {% (_, loc) => build.pattern({}, loc) %}
    | %binding                            {% ([name], loc) => build.pattern({ bind: name.value }, loc) %}
    | PatternLiteral                      {% ([value], loc) => build.pattern({ expr: ["eq", value] }, loc) %}
    | Signed ".." Signed                  {% ([low, , high], loc) => build.pattern({ range: [low, high] }, loc) %}
    | "[" Patterns:? "]"                  {% ([, list], loc) => build.listPattern(toArray(list), loc) %}
    | "{" PatternEntries:? "}"            {% ([, list], loc) => build.mapPattern(toArray(list), loc) %}
    | %name "(" Pattern:? ")"             {% ([name, , inner], loc) => build.domainPattern(name, inner, loc) %}
PatternLiteral -> Signed                  {% ([value], loc) => ({ type: "literal", value, loc }) %}
    | (%string | %word)                   {% ([[text]]) => build.text(text) %}
    | %constant                           {% ([constant]) => build.constant(constant) %}
PatternEntries -> PatternEntry            {% first %}
    | PatternEntries "," PatternEntry     {% ([list, , entry]) => append(list, entry) %}
PatternEntry -> Key ":" Pattern           {% ([key, , value]) => ({ key, value }) %}
Signed -> "-":? %number                   {% ([minus, { value }]) => (minus ? 0 - Number(value) : Number(value)) %}

Guard -> "if" Expression                  {% ([, guard]) => guard %}
Result -> Parts %end                      {% ([parts], loc) => build.result(toArray(parts), loc) %}
    | QuotedResult %end                   {% id %}
QuotedResult -> %quote Parts %quote       {% ([, parts], loc) => build.template(toArray(parts), loc) %}

# ---- Domains

DomainEntries -> DomainEntry              {% first %}
    | DomainEntries DomainEntry           {% ([list, entry]) => append(list, entry) %}
DomainEntry -> Ranges "=" (%string | %word)
                                          {% ([ranges, , [label]], loc) => ({ string: label.value, range: toArray(ranges), loc }) %}
Ranges -> Range                           {% first %}
    | Ranges "," Range                    {% ([list, , range]) => append(list, range) %}
Range -> Signed                           {% ([number]) => [number, number] %}
    | Signed ("-" | "..") Signed          {% ([low, , high]) => [low, high] %}

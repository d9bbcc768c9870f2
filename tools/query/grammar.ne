# ReizQL, and the file of rules that holds named queries. `not` binds tightest, then `&`, then `|`.
@preprocessor typescript
@{%
import { between, lexer, operator, unchain, wordOf } from "./syntax.js";

const leaf = (kind) => ([token]) => ({ kind, ...wordOf(token) });
const enclosed = (opening, closing) => between(wordOf(opening), wordOf(closing));
%}
@lexer lexer

query -> or {% id %}

rules -> rules:? rule {% ([rest, rule]) => [rule, rest] %}
rule -> %severity %name %string %string:? ":" query {%
  ([severity, name, message, hint, , query]) =>
    ({ severity: wordOf(severity), name: wordOf(name), texts: (hint ? [message, hint] : [message]).map(wordOf), query })
%}

or -> and {% id %}
    | and orTail {% ([first, rest]) => operator("or", first, rest) %}
orTail -> orTail:? "|" and {% ([rest, , item]) => [item, rest] %}

and -> not {% id %}
     | not andTail {% ([first, rest]) => operator("and", first, rest) %}
andTail -> andTail:? "&" not {% ([rest, , item]) => [item, rest] %}

not -> operand {% id %}
     | %not not {% ([not, operand]) => ({ kind: "not", operand, loc: between(wordOf(not), operand) }) %}

operand -> %string {% leaf("string") %}
         | %number {% leaf("number") %}
         | %constant {% leaf("constant") %}
         | "..." {% leaf("ignore") %}
         | "~" %name {% ([mark, name]) => ({ kind: "reference", text: name.text, loc: enclosed(mark, name) }) %}
         | "(" query ")" {% ([, query]) => query %}
         | "[" elements:? "]" {%
             ([open, items, close]) => ({ kind: "sequence", items: unchain(items), loc: enclosed(open, close) })
           %}
         | %name {% ([name]) => ({ kind: "matcher", name: wordOf(name), args: [], loc: wordOf(name).loc }) %}
         | %name "(" arguments:? ")" {%
             ([name, , args, close]) =>
               ({ kind: "matcher", name: wordOf(name), args: unchain(args), loc: enclosed(name, close) })
           %}

elements -> elementChain ",":? {% id %}
elementChain -> element {% ([item]) => [item] %}
              | elementChain "," element {% ([rest, , item]) => [item, rest] %}
element -> query {% id %}
         | "*..." {% leaf("gap") %}

arguments -> argumentChain ",":? {% id %}
argumentChain -> argument {% ([item]) => [item] %}
               | argumentChain "," argument {% ([rest, , item]) => [item, rest] %}
argument -> query {% ([value]) => ({ value }) %}
          | %name "=" query {% ([name, , value]) => ({ name: wordOf(name), value }) %}

# The expressions of go-json. Each rule binds tighter than the one above it.
@preprocessor typescript
@{%
import { lexer, spanning, wordOf } from "./syntax.js";

const CONSTANTS = { true: true, false: false, nil: null, null: null };

const constant = (value, { loc }) => ({ kind: "constant", value, loc });
const name = (token) => ({ kind: "name", ...wordOf(token) });
const only = ([[token]]) => token;
const unary = (operator, token, operand) => ({ kind: "unary", operator, operand, loc: spanning(token, operand) });
const binary = (operator, left, right) => ({ kind: "binary", operator, left, right, loc: spanning(left, right) });
const infix = ([left, [token], right]) => binary(token.text, left, right);
const spelt = (operator) => ([left, , right]) => binary(operator, left, right);
const member = (holder, key, last, optional) => ({ kind: "member", holder, key, optional, loc: spanning(holder, last) });
const group = ([opening, inner, closing]) => ({ kind: "group", inner, loc: spanning(opening, closing) });
const conditional = (first, test, yes, no) => ({ kind: "conditional", test, yes, no, loc: spanning(first, no) });
const appended = ([items, , item]) => [...items, item];
%}
@lexer lexer

expression -> pipe {% id %}
  | pipe "?" expression ":" expression {% ([test, , yes, , no]) => conditional(test, test, yes, no) %}
  | pipe "?" ":" expression {% ([left, , , right]) => binary("?:", left, right) %}
  | "fn" %name:? "(" parameters:? ")" "=>" expression {%
      ([fn, own, , params, , , body]) =>
        ({ kind: "lambda", name: own && wordOf(own), params: params ?? [], body, loc: spanning(fn, body) })
    %}
  | "let" %name "=" expression ";" expression {%
      ([first, word, , value, , body]) => ({ kind: "let", name: wordOf(word), value, body, loc: spanning(first, body) })
    %}
  | ifElse {% id %}

ifElse -> "if" pipe braces "else" (braces | ifElse) {% ([first, test, yes, , [no]]) => conditional(first, test, yes, no) %}

parameters -> %name {% ([token]) => [wordOf(token)] %}
  | parameters "," %name {% ([words, , token]) => [...words, wordOf(token)] %}

pipe -> or {% id %} | pipe "|" or {% spelt("|") %}
or -> and {% id %} | or ("||" | "or") and {% spelt("or") %}
and -> comparison {% id %} | and ("&&" | "and") comparison {% spelt("and") %}

comparison -> range {% id %}
  | comparison ("==" | "!=" | "<" | "<=" | ">" | ">=" | test) range {% infix %}
  | comparison %not test range {% ([left, , token, right]) => unary("!", left, binary(token.text, left, right)) %}
test -> ("in" | "contains" | "startsWith" | "endsWith" | "matches") {% only %}

range -> sum {% id %} | range ".." sum {% spelt("..") %}
sum -> product {% id %} | sum ("+" | "-") product {% infix %}
product -> prefixed {% id %} | product ("*" | "/" | "%") prefixed {% infix %}

prefixed -> power {% id %} | prefix prefixed {% ([token, operand]) => unary(token.text, token, operand) %}
prefix -> ("-" | "+" | "!") {% only %} | %not {% ([token]) => ({ ...token, text: "!" }) %}

power -> fallback {% id %} | fallback ("**" | "^") prefixed {% spelt("**") %}

fallback -> postfix {% id %} | fallback "??" signed {% spelt("??") %}
signed -> postfix {% id %} | prefix signed {% ([token, operand]) => unary(token.text, token, operand) %}

postfix -> primary {% id %}
  | postfix "." word {% ([holder, , key]) => member(holder, key, key, false) %}
  | postfix "?." word {% ([holder, , key]) => member(holder, key, key, true) %}
  | postfix "?.":? "[" expression "]" {% ([holder, mark, , key, last]) => member(holder, key, last, mark !== null) %}
  | postfix "[" expression:? ":" expression:? "]" {%
      ([holder, , from, , to, last]) => ({ kind: "slice", holder, from, to, loc: spanning(holder, last) })
    %}
  | postfix "(" list ")" {% ([callee, , args, last]) => ({ kind: "call", callee, args, loc: spanning(callee, last) }) %}

primary -> literal {% id %}
  | %constant {% ([token]) => constant(CONSTANTS[token.text], token) %}
  | (%name | %pointer) {% ([[token]]) => name(token) %}
  | "." word {% ([dot, key]) => member(name({ ...dot, text: "#" }), key, key, false) %}
  | "(" expression ")" {% group %}
  | braces {% id %}
  | "[" list "]" {% ([first, items, last]) => ({ kind: "list", items, loc: spanning(first, last) }) %}
  | "{" (entries ",":?):? "}" {%
      ([first, entries, last]) => ({ kind: "map", entries: entries?.[0] ?? [], loc: spanning(first, last) })
    %}

braces -> "{" expression "}" {% group %}
literal -> (%number | %string) {% ([[token]]) => constant(token.value, token) %}
word -> (%name | %not | %constant) {% ([[token]]) => constant(token.text, token) %}

list -> null {% () => [] %} | items ",":? {% id %}
items -> expression | items "," expression {% appended %}

entries -> entry | entries "," entry {% appended %}
entry -> key ":" expression {% ([key, , value]) => ({ key, value }) %}
key -> word {% id %} | literal {% id %} | "(" expression ")" {% group %}

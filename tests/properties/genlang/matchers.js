/** Matchers with their patterns, domains, and each way to call them. */
import { seeing } from "../generator/writer.js";

const arm = (variables, template) => seeing({ bound: variables }, template);

export const matchers = {
  plainPattern: ["_", "0", "1", "2.5", "x", '"2"', '""', '"好"', "true", "nil", "1..2", "-1..0"],
  pattern: [
    [6, "<plainPattern>"],
    [2, "<plainPattern> | <plainPattern>"],
    "[<pattern{0,2}, >]",
    '{"hp": <pattern>}',
    "<@domain>(<plainPattern>)",
    '<@domain>("red")',
  ],
  result: ["same", "3", "$<@bound>", [2, "#[<any>]"], [2, "<line>"], '#"<@generator>"'],
  arm: [
    [2, "<pattern> => <result>"],
    arm(["p"], "<pattern>, $p =>\n    <head>\n    <plainOption{1,2}\n>"),
    "<pattern>, <pattern> => <result>",
    arm(["p"], "$p if <truth> => <result>"),
    arm(["p"], "<pattern>, $p => <result>"),
    arm(["p"], "$p, $p => twice $p"),
    arm(["p"], "[$p, <pattern>] | [$p] => <result>"),
    arm(["p", "q"], '{"name": $p, "tags": [$q]} => <result>'),
    arm(["p"], "[_, _], $p => #{p = [p]; p.append(1)}$p"),
    [2, arm(["p", "q"], "$p, $q if p == 1 or p == 2 => $q,#[<@self>(p - 1, <any>)]$p,$q")],
  ],
  /** The last arm often shows every argument, so that a wrong one cannot go unseen. */
  lastArm: [
    [2, "$p, $q => ($p and $q)"],
    "$p, $q, $r => #[[r, q, p]]",
    arm(["p", "q"], "$p, $q => <line> $q,$p"),
    [2, "<arm>"],
  ],
  matcher: ["#match <@self>\n    <arm{0,2}\n>\n    <lastArm>"],
  argument: [[2, "<any>"], "<matched>"],
  matched: [
    "<any>",
    [2, "<@matcher>(<argument{1,3}, >)"],
    "(<argument> | <@matcher>)",
    "(<argument> | <@matcher>, <argument>)",
    "(<any>).<@matcher>(<argument{0,2}, >)",
    "<@matcher>(<any>, <@matcher>(<any>, <any>))",
  ],
  any: [[3, "<?matcher><matched>"]],
  loose: [[2, "<@bound>"], "<@domain>(<small>)", "(<any> | <@domain> else 0)", "(<@member> + <number>)", "<@member>"],
  piece: [
    [3, "<?matcher>#[<matched>]"],
    [2, "<generated>|<@matcher>,"],
    "<generated>|<@matcher>(<argument>),",
    [3, "$<@bound>,"],
  ],
  statement: [
    "<@loose>-><@matcher>(<any{0,1}>)",
    "<@words>[0]-><@matcher>(<any>)",
    "<@member>++",
    '<@member> = "green"',
  ],
  riskyStatement: ["<@member>-><@matcher>()", "<@member> = <any>"],
};

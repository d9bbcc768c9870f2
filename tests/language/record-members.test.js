// A dot after a record or one of its rows, in text and in code.
import { compile, load } from "genvm";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.ts";
import { folderWith, genvm } from "../cli/genvm.js";

const test = suite("the members of records");

const HEAD = `#record customer
  $id = row() + 1
  $email = "a@b"
  $名字 = "梅"
  $_secret = 1
#record order
  $buyer = customer.at(4)
greet($who)
  $who.email
main
  $c = #customer
  `;
const ROW = '{"id":1,"email":"a@b","名字":"梅"}';

const warningsOf = (line) =>
  analyze(HEAD + line).diagnostics.map(({ code, message, hint }) => `${code}: ${message}; ${hint}`);

const TEXTS = [
  ["#customer.email.", "a@b."],
  ['#"customer".email|upper', "A@B"],
  ["#customer.名字来了", "梅来了"],
  ["#customer.at(3).id #customer.at（1 + 1）.id", "4 3"],
  ["#(#customer.id|#customer.at(0).id)#[`#customer.id`]", "11"],
  ["$customer = 7\n  #customer.id", "1"],
  ["#customer. Then #customer\\.email #customer\\.at(3)", `${ROW}. Then ${ROW}.email ${ROW}.at(3)`],
  ["$c.email-like $c.名字来了 #greet(c) #[#order.buyer.id]", "a@b-like 梅来了 a@b 5"],
];

for (const [line, text] of TEXTS) {
  test(`${line} prints ${text}, and so does its conversion`, () => {
    assert.equal(warningsOf(line), []);
    const { stdout } = genvm(folderWith({ "a.gl": HEAD + line }), "convert a.gl");
    for (const source of [HEAD + line, stdout])
      assert.is(load(compile(source).bytecode).sampler().next(), text, source);
  });
}

for (const [line, warning] of [
  ["$c.emial", /customer has no column "emial", so the whole row prints.*did you mean "email"/],
  ["#[c.emial]", /no column "emial", so reading it fails; did you mean "email"/],
  ["#[customer.at(0).emial]", /no column "emial", so reading it fails/],
  ["#customer.emial", /no column "emial", so the whole row prints/],
  ["#customer.at(3).emial", /no column "emial", so the whole row prints/],
  ["#{c = #customer}$c.phone", /no column "phone".*id.*email/],
  ["$c._secret", /only its own record can read it/],
  ["$o = #order\n  $o.buyer.emial", /customer has no column "emial"/],
  ["#f(c)\nf($p)\n  $p.emial", /no column "emial"/],
  ["#order.buyer.email", /".email" is text here.*"#\[…\]"/],
  ["#[c].email", /".email" is text here/],
]) {
  test(`${line} warns`, () => {
    const warnings = warningsOf(line);
    assert.is(warnings.length, 1, String(warnings));
    assert.match(warnings[0], /^UNKNOWN_MEMBER/);
    assert.match(warnings[0], warning);
  });
}

test("a key that a statement adds to a row is no mistake", () => {
  assert.equal(warningsOf("#{c.phone = 1}$c.phone"), []);
});

test("a long chain of variables needs no deep stack", () => {
  const chain = Array.from({ length: 5000 }, (_, i) => `$v${i + 1} = v${i}\n  `).join("");
  assert.equal(warningsOf(`$v0 = c\n  ${chain}$v5000.email`), []);
});

test.run();

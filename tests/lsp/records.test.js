// Records and their columns in the editor.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { highlight } from "../../compiler/front-ends/genlang/highlight.ts";
import { Editor } from "./editor.js";

const test = suite("lsp for records");

const CUSTOMER = `#record customer
  $id = row() + 1
  $email = "a@b"
  $balance : decimal(2) = 3
  $_secret = 1
  $note : str = nil
`;
const HEAD = `${CUSTOMER}#record order
  $_buyer = customer.at(0)
  `;
const COLUMNS = ["id", "email", "balance", "note"];

let editor;
test.before(async () => {
  editor = await Editor.start({ "main.gl": "", "people.gl": CUSTOMER });
});
test.after(() => editor.stop());

const offered = async (text) => (await editor.type(text).ask("completion")).items.map((item) => item.textEdit.newText);

test("the head, the types and `at` are highlighted", () => {
  const source = "#record r\n  $a : decimal(2) = 1\n  $b : list(r)\nmain\n  #r.at(0).a";
  assert.is(
    highlight(source)
      .filter(({ kind }) => kind !== "punctuation" && kind !== "operator")
      .map(({ kind, start, end }) => `${kind} ${source.slice(start, end)}`)
      .join(", "),
    "keyword #record, definition r, variable $a, type decimal, number 2, number 1, variable $b, type list, type r, " +
      "definition main, reference #r, function at, number 0, variable a",
  );
});

test("the outline has each column with its type", async () => {
  const [customer, order] = await editor.type(`${HEAD}$all = [_buyer]`).ask("documentSymbol");
  assert.equal(
    [...customer.children, ...order.children].map(({ name, detail = "-" }) => `${name} ${detail}`),
    ["$id int", "$email str", "$balance decimal(2)", "$_secret -", "$note str", "$_buyer -", "$all list(customer)"],
  );
});

test("types are completed in a record", async () => {
  for (const line of ["$x : ‸", "$x：d‸", "$x : list(‸", "$x : ‸ = 1", "$x : ‸\n  $y = 1"]) {
    const types = await offered(HEAD + line);
    assert.equal(types.slice(-4), ["list", "map", "decimal(2)", "customer"], line);
  }
  assert.ok((await offered("#record r\n  $x : ‸")).includes("timestamp"));
  assert.equal(await offered('#import "./people.gl" as p\n#record r\n  $x : p.‸'), ["customer"]);
  assert.not.ok((await offered(`${HEAD}$x = true ? 1 : ‸`)).includes("decimal(2)"));
});

test("`at` and columns are completed", async () => {
  const main = "$who = _buyer\nmain\n  $c = #customer\n  ";
  for (const line of ["$x = customer.‸", "$x = #customer.a‸", `${main}#customer.‸`])
    assert.equal(await offered(HEAD + line), ["at(", ...COLUMNS], line);
  for (const line of [
    ...["$x = _buyer.‸", "$x = 1-_buyer.e‸", "$x = `$_buyer.‸", "$x = customer.at(0).‸"],
    ...["$x = len(customer.at（randint(0, [9][0])）.‸", "$all = [_buyer]\n  $x = all[0].‸"],
    ...[`${main}$c.‸`, `${main}#[order.at(1).who.‸`, `${main}#customer.at(1).‸`, `${main}#f(c)\nf($p)\n  $p.‸`],
  ])
    assert.equal(await offered(HEAD + line), COLUMNS, line);
  assert.equal(await offered(`${HEAD + main}the customer.‸`), []);
  assert.equal(await offered('#import "./people.gl" as p\n#[p.customer.at(1).‸'), COLUMNS);
});

const ROW = 'id : int = 1\n    email : str = "a@b"\n    balance : decimal(2) = 3.00\n    note : str = nil';

for (const [line, place, hover] of [
  ["$x = cust‸omer.at(1)", "1:customer", ROW],
  ["$x : list(cust‸omer) = []", "1:customer", "record **customer**"],
  ["$x = _buyer.bal‸ance", "4:balance", "column **balance** of customer: decimal(2)"],
  ["$x = customer.at(1).i‸d", "2:id", "of customer: int"],
  ["$x = `$_buyer.em‸ail`", "3:email", "of customer: str"],
  ["$‸x = _buyer.balance * 2", "9:x", "of order: decimal(2)"],
  ["$x = _bu‸yer.id", "8:_buyer", "buyer**: customer"],
]) {
  test(`definition and hover: ${line}`, async () => {
    editor.type(HEAD + line);
    assert.is(editor.show(await editor.ask("definition")), `main.gl:${place}`);
    assert.match((await editor.ask("hover")).contents.value, hover);
  });
}

const USES = `$who : customer = _buyer
  $all : list(customer) = [#customer, customer.at(2)]
  $to = _buyer.email + customer.at(1).email + all[0].email + who["email"] + \`$who.email\`
main
  $o = #order
  $o.who.email #[$o.who.email] #customer.email #customer.at(3).email|upper #greet(o.who)
greet($p)
  $p.email好`;

for (const [old, name] of [
  ["customer", "client"],
  ["customer", "客户"],
  ["email", "address"],
  ["who", "person"],
]) {
  test(`${old} is renamed to ${name} everywhere`, async () => {
    const text = HEAD + USES;
    editor.type(text.replace(old, `‸${old}`));
    assert.is((await editor.ask("references")).length, text.split(old).length - 1);
    assert.equal(await editor.rename(name), { "main.gl": text.replaceAll(old, name) });
  });
}

test("a column is renamed across files, and one of the same name is left", async () => {
  const text = '#import "./people.gl" as p\n#record order\n  $email = p.customer.at(0).‸email';
  assert.equal(await editor.type(text).rename("to"), {
    "main.gl": text.replace("‸email", "to"),
    "people.gl": CUSTOMER.replace("email", "to"),
  });
});

test("a rename that could go wrong is refused with the reason", async () => {
  const marked = HEAD.replace("email", "‸email");
  for (const [text, name, why] of [
    [`${marked}$x = 1\nextern $given\nmain\n  #[given.email]`, "to", "may or may not be this column"],
    [`${marked}$x = 1\n#match m\n  {email: $e} => $e`, "to", "may or may not be this column"],
    [`${marked}$email = "c"\nmain\n  #[[#customer, #order][0].email]`, "to", "may or may not be this column"],
    [`${marked}$x = 1`, "id", "already a name"],
    [`${marked}$x = 1`, "_email", "would remove one"],
    [`${HEAD}$x : ‸customer = _buyer`, "int", "would change the meaning"],
    [`${HEAD}$x : ‸customer = _buyer`, "a b", "cannot be the name of this record"],
  ]) {
    const refusal = await editor
      .type(text)
      .rename(name)
      .catch(({ message }) => message);
    assert.match(String(refusal), why, text);
  }
});

test("every request is answered at every stage of typing records", async () => {
  const text = HEAD + USES;
  for (let end = 0; end <= text.length; end += 3) {
    editor.type(`${text.slice(0, end)}‸`);
    for (const method of ["hover", "completion", "definition", "semanticTokens/full"]) await editor.ask(method);
    assert.instance(await editor.ask("documentSymbol"), Array);
  }
});

test.run();

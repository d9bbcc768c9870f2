import { test } from "uvu";
import * as assert from "uvu/assert";
import { fromHost, toHost } from "../../runtime-lib/host-values.js";
import { Reference } from "../../runtime-lib/values.js";
import { attempt, color, list, outcome } from "./values.js";

const roundTrip = (data, maxOutput) => outcome(() => toHost(fromHost(data, maxOutput)));

test("plain data crosses as a copy", () => {
  const data = { hp: 3, bag: ["rope", null, { lit: true }] };
  const value = fromHost(data);
  data.bag.pop();
  assert.equal(toHost(value), { hp: 3, bag: ["rope", null, { lit: true }] });
  assert.equal(roundTrip([undefined, 7n, "a\ud800😀"]), [null, 7, "a\ufffd😀"]);
});

test("prototypes stay out of reach", () => {
  assert.equal(roundTrip(Object.create({ secret: 1 })), {});
  const copy = roundTrip(JSON.parse('{"__proto__": {"admin": true}}'));
  assert.equal(Object.keys(copy), ["__proto__"]);
  assert.is(copy.admin, undefined);
});

test("what is not data is refused by name", () => {
  const cycle = [];
  cycle.push({ cycle });
  const refused = [
    [() => 1, "Function"],
    [Symbol(), "Symbol"],
    [Promise.resolve(), "Promise"],
    [new Map(), "Map"],
    [2n ** 60n, "BigInt"],
    [cycle, "itself"],
  ];
  for (const [data, word] of refused) {
    const fault = attempt(() => fromHost({ data }));
    assert.is(fault.code, "TYPE_MISMATCH");
    assert.match(fault.message, word);
  }
});

test("a getter that throws is a fault with its cause", () => {
  const cause = new Error("no");
  const fault = attempt(() =>
    fromHost({
      get hp() {
        throw cause;
      },
    }),
  );
  assert.is(fault.code, "HOST_ERROR");
  assert.is(fault.details.cause, cause);
});

test("the limits hold for the host's values", () => {
  const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 0);
  assert.is(fromHost(nest(200, (inner) => [inner])).depth, 200);
  assert.is(roundTrip(nest(201, (inner) => [inner])), "NESTING_LIMIT");
  assert.is(roundTrip(nest(100_000, (inner) => ({ inner }))), "NESTING_LIMIT");
  assert.is(roundTrip(nest(100, (inner) => [inner, inner])), "OUTPUT_SIZE_LIMIT");
  assert.is(roundTrip(new Array(4e9), 1000), "OUTPUT_SIZE_LIMIT");
});

test("the host sees labels and names", () => {
  assert.equal(toHost(list(color(1), color(9), new Reference("a.b"))), ["red", 9, "a.b"]);
});

test.run();

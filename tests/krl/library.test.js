import { suite } from "uvu";
import * as assert from "uvu/assert";
import { nextRepetition } from "../../runtime-lib/krl/cron.js";
import { thrownBy } from "../vm/engines.js";
import { fails, functionOf, gives, refusalOf } from "./expressions.js";
import { inEveryMode, namesOf } from "./samplers.js";

const test = suite("KRL's modules");

test("time:new reads the forms of ISO 8601, and no others", () => {
  const read = functionOf("time:new(x)");
  const forms = {
    2031: "2031-01-01T00:00:00.000Z",
    "2031-05": "2031-05-01T00:00:00.000Z",
    "20310506T0708-0130": "2031-05-06T08:38:00.000Z",
    "2031-05-06 07:08:09,12345Z": "2031-05-06T07:08:09.123Z",
    "2032-366": "2032-12-31T00:00:00.000Z",
    "2020-W53-7": "2021-01-03T00:00:00.000Z",
    "0050-02-28T24:00": "0050-03-01T00:00:00.000Z",
    "083023Z": "1970-01-01T08:30:23.000Z",
  };
  for (const [text, time] of Object.entries(forms)) assert.is(read(text), time, text);
  assert.is(read(1500), "1970-01-01T00:00:01.500Z");
  for (const text of [
    "2031-02-29",
    "2031-13-01",
    "2031-366",
    "2021-W53-1",
    "2031-05-06T24:01",
    "May 6, 2031",
    "",
    null,
  ])
    assert.is(thrownBy(() => read(text)).code, "TYPE_MISMATCH", text);
});

test("time:add and time:strftime", () => {
  gives([
    ['time:add("2032-02-29T12", {"years": -1, "weeks": 1, "hour": "1.5", "ms": 7})', "2031-03-07T13:30:00.007Z"],
    ['time:add("1969-12-31T23", {"days": -1.5})', "1969-12-29T23:00:00.000Z"],
    [
      'time:strftime("2031-01-02T15:04:05.006Z", "%F %r|%e|%-m|%j|%U %W %u|%o|%L|%s|%:z|%%|%q")',
      "2031-01-02 03:04:05 PM| 2|1|002|00 00 4|2nd|006|1925132645|+00:00|%|%q",
    ],
    ['time:strftime("2031-05-06", "%Y年%-m月%-d日")', "2031年5月6日"],
  ]);
  fails([
    ['time:add(0, {"mins": 5})', "INVALID_ARGUMENT"],
    ['time:add(0, {"years": 1000000})', "INVALID_ARGUMENT"],
    ["time:add(0, 5)", "TYPE_MISMATCH"],
  ]);
});

test("a cron line names its next time", () => {
  // A Tuesday.
  const after = Date.UTC(2031, 4, 6, 7, 8, 9, 500);
  const next = {
    "* * * * * *": "2031-05-06T07:08:10",
    "* * * * *": "2031-05-06T07:09:00",
    "*/20 5-6,23 * * *": "2031-05-06T23:00:00",
    "0 0 ? * 7": "2031-05-11T00:00:00",
    "0 0 20 * FRI": "2031-05-09T00:00:00",
    "0 0 * * mon#1": "2031-06-02T00:00:00",
    "30 1/12 29 feb *": "2032-02-29T01:30:00",
    "0 0 * 2 1#5": "2044-02-29T00:00:00",
    "@yearly": "2032-01-01T00:00:00",
  };
  for (const [line, time] of Object.entries(next))
    assert.is(new Date(nextRepetition(line, after)).toJSON(), `${time}.000Z`, line);
  assert.is(nextRepetition("* * * * *", -60_000), 0);
  assert.is(nextRepetition("0 0 30 2 *", after), undefined);
  for (const line of [
    "",
    "* * * *",
    "60 * * * *",
    "*/0 * * * *",
    "5-1 * * * *",
    "* * 0 * *",
    "1, * * * *",
    "* * * mon *",
  ])
    assert.is(thrownBy(() => nextRepetition(line, after)).code, "INVALID_ARGUMENT", line);
});

test("the schedule can be listed and emptied", () => {
  const source = `
    meta { shares waiting }
    global { waiting = function() { schedule:list() } }
    rule start { select when a start always {
      schedule a event "ring" repeat "0 * * * *";
      schedule a event "ring" at "1970-01-01T00:30Z" attributes {"n": 1}
    } }
    rule ring { select when a ring send_directive(time:strftime(time:now(), "%R")) }
    rule stop { select when a stop every { schedule:remove(schedule:get("1")) setting(was); send_directive(was + "") } }
    rule wipe { select when a wipe schedule:clear() }`;
  inEveryMode(source, (sampler) => {
    sampler.signal("a", "start");
    const event = (attrs) => ({ domain: "a", name: "ring", data: { attrs } });
    assert.equal(sampler.query("waiting"), [
      { id: "1", type: "repeat", timespec: "0 * * * *", event: event({}) },
      { id: "2", type: "at", time: 1_800_000, event: event({ n: 1 }) },
    ]);
    assert.equal(namesOf(sampler.advance(7_200_000)), ["00:30", "01:00", "02:00"]);
    assert.equal(namesOf([...sampler.signal("a", "stop"), ...sampler.signal("a", "stop")]), ["true", "false"]);
    sampler.signal("a", "start");
    sampler.signal("a", "wipe");
    assert.equal(sampler.advance(1e9), []);
  });
});

test("random: follows the seed, on both engines, and keeps to its bounds", () => {
  const source = `rule r { select when a b send_directive("r", {
    "dice": (1).range(200).map(function() { random:integer(lower = 6, upper = 1) }).unique().sort(),
    "rest": [random:number(), random:number(-2), random:word(), random:uuid(), event:eid, meta:txnId]
  }) }`;
  const answers = new Set();
  inEveryMode(source, (sampler) => {
    const { dice, rest } = sampler.signal("a", "b")[0].options;
    const [fraction, negative, word, uuid, eid, txnId] = rest;
    assert.equal(dice, [1, 2, 3, 4, 5, 6]);
    assert.ok(fraction > 0 && fraction < 1 && negative > -2 && negative < 0);
    assert.match(`${word} ${uuid}`, /^[a-z]+ [\da-f-]{36}$/);
    assert.is(eid, txnId);
    assert.is.not(sampler.signal("a", "b")[0].options.rest[4], eid);
    answers.add(JSON.stringify(rest));
  });
  assert.is(answers.size, 1);
});

test("math: rounds by decimal digits, hashes and encodes", () => {
  gives([
    [
      '[math:round(-2.5), math:floor(1299, -2), math:ceiling("0.11", 1), math:abs(-3), math:round("x")]',
      [-2, 1200, 0.2, 3, null],
    ],
    ['math:hash("sha1", "abc")', "a9993e364706816aba3e25717850c26c9cd0d89d"],
    ['math:hmac("md5", "Jefe", "what do ya want for nothing?")', "750c783e6ab0b503eaa86e310a5db738"],
    ['[math:base64encode("衛兵"), math:base64decode("Pz8_Pg")]', ["6KGb5YW1", "???>"]],
  ]);
  fails([['math:hash("crc", "a")', "INVALID_ARGUMENT"]]);
});

test("meta: and event: say where an expression runs", () => {
  const source = `
    meta { name "Guard" description <<At the gate>> shares place }
    global { place = function() {
      [meta:rid, meta:rulesetName, meta:rulesetDescription, meta:rulesetAuthor, meta:ruleName, meta:inEvent, meta:inQuery, event:time]
    } }
    rule r { select when a b send_directive("r", {"place": place()}) }`;
  inEveryMode(source, (sampler) => {
    const about = ["test", "Guard", "At the gate", null];
    assert.equal(sampler.signal("a", "b", {}, { time: 5 })[0].options.place, [...about, "r", true, false, 5]);
    assert.equal(sampler.query("place"), [...about, null, false, true, null]);
  });
  for (const name of ["meta:eci", "event:eci", "http:get"])
    assert.is(refusalOf(name).code, "UNSUPPORTED_FEATURE", name);
  assert.is(refusalOf("time:nwo()").code, "UNDEFINED_NAME");
});

test.run();

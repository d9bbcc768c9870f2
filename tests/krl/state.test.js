import { suite } from "uvu";
import * as assert from "uvu/assert";
import { MOST_SCHEDULED } from "../../runtime-lib/krl/state.js";
import { thrownBy } from "../vm/engines.js";
import { inEveryMode, namesOf, ruleset } from "./samplers.js";

const test = suite("the state of rules");

const TIMERS = `
  rule set { select when a set always { schedule a event "ring" at event:attr("at") attributes event:attrs } }
  rule ring { select when a ring send_directive(event:attr("name"), {"now": time:now()}) }
  rule ping { select when a ping send_directive("ping") }`;

test("scheduled events run at their own times, in order, before the event that passes them", () => {
  inEveryMode(TIMERS, (sampler) => {
    for (const [name, at] of [
      ["late", 3000],
      ["soon", 1000],
      ["too", 1000],
      ["far", 9000],
    ])
      sampler.signal("a", "set", { name, at });
    assert.equal(sampler.advance(999), []);
    assert.equal(namesOf(sampler.advance(1000)), ["soon", "too"]);
    assert.equal(sampler.signal("a", "ping", {}, { time: 5000 }), [
      { name: "late", options: { now: "1970-01-01T00:00:03.000Z" } },
      { name: "ping", options: {} },
    ]);
    assert.is(sampler.save().rules.time, 5000);
    assert.equal(sampler.advance(0), []);
    assert.equal(namesOf(sampler.advance(9000)), ["far"]);
    assert.is(thrownBy(() => sampler.advance("soon")).code, "INVALID_OPTION");
  });
});

test("idle calls of advance leave the random stream alone", () => {
  const program = ruleset('rule r { select when a b sample { send_directive("0") send_directive("1") } }');
  const draws = (frames) => {
    const sampler = program.sampler({ seed: 1 });
    return Array.from({ length: 40 }, (_, i) => {
      for (let frame = 0; frame < frames; frame++) sampler.advance(i * 100 + frame);
      return sampler.signal("a", "b")[0].name;
    });
  };
  assert.equal(draws(3), draws(0));
});

test("the schedule has a limit", () => {
  const source = `rule r { select when a b foreach (1).range(event:attr("n")) setting(i) always { schedule a event "c" at 5 } }`;
  const sampler = ruleset(source).sampler();
  sampler.signal("a", "b", { n: MOST_SCHEDULED });
  assert.is(thrownBy(() => sampler.signal("a", "b", { n: 1 })).code, "SCHEDULE_LIMIT");
  assert.is(sampler.save().rules.schedule.length, MOST_SCHEDULED);
});

const BARKS = { "./barks.gl": "line\n    #pick deck once\n    a\n    b\n    c\n    d\n" };

const BUSY = `
  meta { use module "./barks.gl" alias barks }
  rule counting { select when count 3 (a b) send_directive("third") }
  rule talking {
    select when a b
    send_directive(barks:line())
    always { ent:n := ent:n.defaultsTo(0) + 1; schedule a event "later" at ent:n * 10; raise a event "check" attributes event:attrs }
  }
  rule later { select when a later send_directive("later", {"n": ent:n}) }
  rule checking { select when a check pre { x = 1 / event:attr("by") } }`;

test("an event that fails names its place, and changes nothing", () => {
  const check = (sampler) => {
    sampler.signal("a", "b", { by: 1 });
    const before = sampler.save();
    const error = thrownBy(() => sampler.signal("a", "b", { by: "no" }, { time: 50 }));
    assert.is(error.name, "RunError");
    assert.equal([error.diagnostic.span.file, error.diagnostic.span.line], ["test.krl", 11]);
    assert.equal(sampler.save(), before);
  };
  inEveryMode(BUSY, check, { files: BARKS });
});

test("a save at any point goes on exactly", () => {
  const check = (whole, program) => {
    let saved = whole.save();
    for (let i = 0; i < 12; i++) {
      const resumed = program.sampler();
      assert.equal(resumed.restore(JSON.parse(JSON.stringify(saved))), []);
      const event = ["a", "b", { by: 1 }, { time: i * 7 }];
      assert.equal(resumed.signal(...event), whole.signal(...event));
      saved = resumed.save();
      assert.equal(saved, whole.save());
    }
  };
  inEveryMode(BUSY, check, { files: BARKS });
});

test("after a patch a rule keeps its progress unless it selects something else", () => {
  const rules = (count, more) => `
    rule same { select when count 2 (a b) send_directive("same${more}") }
    rule changed { select when count ${count} (a b) send_directive("changed") }`;
  const old = ruleset(
    `${rules(2, "")} rule gone { select when count 2 (a b) } rule e { select when a b always { ent:x := 1 } }`,
  ).sampler();
  old.signal("a", "b");
  const patched = ruleset(`\n\n rule added { select when a c } ${rules(3, "!")}`).sampler();
  assert.equal(patched.restore(old.save()), [
    { kind: "variable", name: "ent:x" },
    { kind: "rule", name: "changed" },
    { kind: "rule", name: "gone" },
  ]);
  const heard = [0, 1, 2].map(() => namesOf(patched.signal("a", "b")));
  assert.equal(heard, [["same!"], [], ["same!", "changed"]]);
});

test("a damaged save is refused, and changes nothing", () => {
  const sampler = ruleset(BUSY, { files: BARKS }).sampler();
  sampler.signal("a", "b", { by: 1 });
  const saved = sampler.save();
  const [event] = saved.rules.schedule;
  const damages = [
    { time: "now" },
    { entities: [] },
    { entities: { n: { what: 1 } } },
    { progress: { counting: 3 } },
    { schedule: {} },
    { schedule: [null] },
    { schedule: [{ ...event, attrs: 1 }] },
    { schedule: [{ ...event, repeat: "often" }] },
    { schedule: [{ ...event, repeat: "0 0 30 2 *" }] },
    { time: 1e300 },
    { scheduled: 0 },
  ];
  for (const damage of damages) {
    const error = thrownBy(() => sampler.restore({ ...saved, index: 99, rules: { ...saved.rules, ...damage } }));
    assert.is(error.code, "DAMAGED_SAVE", JSON.stringify(damage));
  }
  assert.match(thrownBy(() => sampler.restore(JSON.stringify(saved))).message, "takes the object");
  assert.equal(sampler.save(), saved);
});

test("rules that never stop end at the step limit, by name", () => {
  const source = `
    rule once { select when a start always { raise a event "ping" } }
    rule ping { select when a ping always { raise a event "pong" } }
    rule pong { select when a pong always { schedule a event "ping" at time:now() } }`;
  const check = (sampler) => {
    const error = thrownBy(() => sampler.signal("a", "start"));
    assert.is(error.code, "STEP_LIMIT");
    assert.match(error.message, /the rules ping, pong were/);
  };
  inEveryMode(source, check, { sampler: { limits: { maxSteps: 100_000 } } });
});

test("a query changes nothing, and a host function may use another sampler but not its own", () => {
  const source = `
    meta { use module "./barks.gl" alias barks  use module "ext:game" alias game  shares peek }
    global { peek = function() { barks:line() } }
    rule r { select when a b send_directive("outer", {"inner": game:poke(), "name": event:name}) }
    rule s { select when a c send_directive("inner") }`;
  const program = ruleset(source, { files: BARKS });
  let poked = program.sampler();
  const sampler = program.sampler({ modules: { game: { poke: () => namesOf(poked.signal("a", "c")) } } });
  const before = sampler.save();
  assert.is(sampler.query("peek"), sampler.query("peek"));
  assert.equal(sampler.save(), before);
  assert.equal(sampler.signal("a", "b")[0].options, { inner: ["inner"], name: "b" });
  poked = sampler;
  assert.is(thrownBy(() => sampler.signal("a", "b")).cause.code, "SAMPLER_BUSY");
});

test.run();

// A market guard who warns a thief, arrests one who keeps at it, and calms down again.
//   genvm signal examples/guard/guard.krl --seed 7 < examples/guard/events.jsonl
//   genvm test examples/guard/guard.md
ruleset town.guard {
  meta {
    use module "./barks.gl" alias barks
    shares record
  }

  global {
    thefts = function() { ent:thefts.defaultsTo(0) }
    record = function() { {"thefts": thefts(), "alert": ent:alert.defaultsTo(false)} }
    say = defaction(text) { send_directive("say", {"speaker": "guard", "text": text}) }
  }

  rule greet {
    select when player approach
    say(barks:greeting(thefts(), event:attrs{"night"} == true))
  }

  rule remember {
    select when player steal
    always { ent:thefts := thefts() + 1 }
  }

  // It stands above the warning, so that "last" can replace that.
  rule arrest {
    select when count 3 (player steal) within 5 minutes
    every {
      say(barks:arrest(thefts()));
      send_directive("arrest")
    }
    fired { last }
  }

  rule warn {
    select when player steal item re#(.+)# setting(item)
    say(barks:warning(item))
    fired { raise guard event "alarm" }
  }

  // Paying in between starts the rule again.
  rule unpaid {
    select when shop pay not between(shop take item re#(.+)# setting(item), shop leave)
    say(barks:unpaid(item))
    fired { raise guard event "alarm" }
  }

  rule alarm {
    select when guard alarm
    if not ent:alert then send_directive("draw_sword")
    fired {
      ent:alert := true;
      schedule guard event "calm" at time:add(time:now(), {"minutes": 10})
    }
  }

  rule calm {
    select when guard calm
    every {
      say(barks:calm());
      send_directive("sheathe_sword")
    }
    always { clear ent:alert }
  }
}

/**
 * Long runs of copies and changes among a few lists and maps. An engine changes a value in place while one variable owns
 * it, so a fault shows only after a change, then a copy, then another change, often within a member.
 */

export const sharing = {
  copy: [
    "ys = xs",
    "xs = ys",
    "bag = m.tags",
    "m.tags = bag",
    "m = party[0]",
    "party[0] = m",
    "party.append(m)",
    "party[0].tags = bag",
    "bag = party[len(party) - 1].tags",
    "party.append(party[0]); m = party.pop()",
    "v = <@variable>",
    "v = [v, <@variable>]",
    "v = {was: <@variable>, before: v}",
    "v = (<@variable> else 0)",
    "v = <@matcher>(<@variable>, <@variable>)",
    "v = choose([<@variable>])",
    "bag.append(s)",
  ],
  edit: [
    "<@numbers>.append(<number>)",
    "<@numbers>[0] += 1",
    "<@numbers>.append(4); <@numbers>.append(5); <@numbers>.pop()",
    "bag.append(<string>)",
    "bag[0] += <quoted>",
    "m.hp++",
    "m.tags.append(<string>)",
    "m.tags[0] = <string>",
    "party[0].hp += <number>",
    "party[0].tags.append(<string>)",
    "party[len(party) - 1].tags[0] += <quoted>",
    "stock[<string>] = <number>",
    "s += <any>",
  ],
  turn: [
    [3, "#{<edit>; <copy>; <edit>}"],
    [2, "#*3{#{<edit>; <copy>; <edit>}}"],
    "#{<copy>; <edit>}$<@variable>,",
    "<piece>",
  ],
  turns: ["<turn{3,7}>"],
};

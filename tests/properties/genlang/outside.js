/** Calls out of the file: to the host of `generator/host.js`, and to a go-json module. */

export const outside = {
  loose: [
    [2, "<@host>.echo(<any>)"],
    "<@host>.pair(<any>, <any>)",
    "<@host>.title",
    "(<@host>.refuse(<any>) else <any>)",
    "(<@host>.absent() else <any>)",
  ],
  piece: ["<?host>#@cue(<any{0,2}, >)", "<?host>#@quiet()#@unheard(<any>)", "<?host><generated>|boxed,"],
  risky: ["<@host>.refuse()"],
  number: [[6, "<@numberFunction>(<number>, <number>)"], "(<number> | <@numberFunction>(<number>))"],
  string: [[4, "<@stringFunction>(<string>, <numbers>)"]],
  record: [[2, "<@recordFunction>(<record>, <number>)"]],
};

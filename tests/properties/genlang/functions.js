/** The functions for numbers and text, called and as filters. */

export const functions = {
  reading: ["words", "chinese", "grouped", "json"],
  rewriting: ["ascii", "slug", "tidy", "json", "present"],
  search: ["contains", "starts_with", "ends_with"],
  place: ["0", "1", "-1", "2", "-2", "9"],
  /** Fractions that lie at or near a half in some place. */
  decimal: ["1.005", "-2.5", "0.045", "1234567.5", "999.995", "-0.001", "#(10010|112|0.5)"],
  amount: ["<decimal>", [2, "<number>"]],
  formatted: [
    "fixed(<amount>, <small>)",
    "<reading>(<amount>)",
    "grouped(fixed(<amount>, <small>), <quoted>)",
    "pad(<any>, <small>)",
    'pad(<amount>, 6, "·")',
    "ordinal(round(<amount>))",
    "roman(<amount>)",
    "quantity(<string>, <amount>)",
  ],
  string: [
    [2, '(<formatted> else "?")'],
    "<rewriting>(<any>)",
    "slice(<string>, <place{1,2}, >)",
    "replace(<string>, <quoted>, <any>)",
    '(<string>[<number>] else "?")',
  ],
  computed: ["sqrt(<amount>)", "pow(<amount>, <place>)", "exp(<amount>)", "log(<amount>)", "round(<amount>, <place>)"],
  number: ["(<computed> else 0)"],
  truth: ["<search>(<any>, <any>)"],
  words: ["split(<string>, <quoted>)"],
  loose: ["slice(<list>, <place{1,2}, >)"],
  speller: ["slug", "ascii", "tidy"],
  /** The rare weight keeps the choice from becoming one table, so `split-captures` moves the spellings into it. */
  mostlyTable: ["#(^3 #(É a|<word>)|#(<word>|^0.0000001 y)-<word>)", "#(^2 #(1|07)|#(ß|<word>)#(2|^0.0000001 <word>))"],
  spelling: [[3, "#[<speller>(<@kept>)],"], "#*2{#[<speller>(<@kept>)]<respelling>}", "#(x|#[<speller>(<@kept>)])"],
  respelling: [[3, ""], "#(|#{<@kept> = <quoted>})", '#"<@generator>"', "#{<statement>}"],
  keeping: [
    (writer) => {
      const kept = writer.dice.pick(["spelt", ...(writer.names.string ?? [])]);
      return writer.with({ kept: [kept] }).fill(`#{${kept} = <mostlyTable>}$${kept},<spelling><respelling><spelling>`);
    },
  ],
  piece: [
    [2, "<?logic><keeping>"],
    "<generated>|<rewriting>,",
    "#(1|12.5|-1040)|<reading><filters>,",
    "#(owl|city)|quantity(#(1|3)),",
    "<generated>|pad(<small>)|slice(<place>),",
  ],
};

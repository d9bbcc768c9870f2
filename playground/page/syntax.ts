/** The short sheet of syntax. Each example is a whole grammar, and `link` is its place in the manual. */
export const SYNTAX = [
  {
    title: "Generators",
    link: "language.html#generators",
    says: "A name with its options indented under it. #name inserts one, and a sample starts at main.",
    source: "main\n    A #pet naps.\npet\n    cat\n    dog",
  },
  {
    title: "Choices and weights",
    link: "language.html#weights",
    says: "^3 makes an option three times as likely. A blank line between two options is an empty option.",
    source: "main\n    ^3 It is #(warm|^2 cold).\n    It snows.",
  },
  {
    title: "Variables",
    link: "language.html#variables",
    says: "A variable keeps one result for the whole sample. An extern one is an input.",
    source: 'extern $inn = "the Gull"\n$hero = #(Ada|Bram)\nmain\n    $hero is at $inn. $hero sleeps.',
  },
  {
    title: "Filters",
    link: "language.html#filters",
    says: "A filter changes the text before it.",
    source: "main\n    #pet|a|capitalize\n    Two #pet|plural\npet\n    owl\n    mouse",
  },
  {
    title: "Repetition",
    link: "language.html#repetition",
    says: "#*3 picks three times, and #pick deck deals each option before any comes again.",
    source: 'main\n    #*3pet|join(", ")\npet\n    #pick deck\n    cat\n    dog\n    owl',
  },
  {
    title: "Code and conditions",
    link: "language.html#expressions",
    says: "#[…] prints a value, #{…} changes one, and #if chooses by a test.",
    source:
      "$hp = randint(1, 9)\nmain\n    #if hp > 5\n        #{hp -= 5}Hit! $hp left.\n    #else\n        Heal #[9 - hp].",
  },
  {
    title: "Parameters",
    link: "language.html#parameters",
    says: "A generator can take values.",
    source: 'main\n    #greet("Mei")\ngreet($who)\n    Hello, $who!',
  },
  {
    title: "Tables",
    link: "language.html#tables",
    says: "The cells of a row are drawn together.",
    source:
      "#table metal\n    name | price\n    iron | 10\n    gold | 90\n$m = #metal\nmain\n    $m.name costs $m.price.",
  },
  {
    title: "Records",
    link: "records.html",
    says: "Each line is a column of a data set.",
    source: "#record user\n    $id = row() + 1\n    $name = #(Ada|Bram)\n    $age = randint(18, 90)",
  },
  {
    title: "Comments and escapes",
    link: "language.html#escapes",
    says: "A backslash makes a sign plain text, and \\n is a line break.",
    source: "main  // a comment\n    Ticket \\#1\\ncosts \\$5.",
  },
];

/** The third person singular of verbs in the present tense. The first pattern that matches decides. */
import { adding, CLASSES, writeTable } from "./table.js";
import { ADVERBS, PREFIXES } from "./verbs.js";

/** Modal verbs, and forms that need no change. */
const UNCHANGED = `can cannot can't could couldn't may might must mustn't ought shall should shouldn't will won't would wouldn't
  is isn't was wasn't has hasn't does doesn't`;

export const PRESENT_TENSES = writeTable(
  {
    asides: ADVERBS,
    spelled: "*>s",
    words: [
      UNCHANGED,
      "be>is am>is are>is aren't>isn't were>was weren't>wasn't have>has haven't>hasn't don't>doesn't not>doesn't",
      "quiz>quizzes whiz>whizzes *quy>quies",
      adding("es", "Pdo Pgo forgo echo veto torpedo embargo lasso zero"),
      adding("s", "stomach"),
      // A verb that has its ending already, unlike "pass", "focus" and "gas".
      adding("es", "*ss *us *as *is *os"),
      "*s",
      "*sh>shes *ch>ches *x>xes *z>zes *Cy>ies *L>s",
    ],
  },
  { ...CLASSES, P: PREFIXES },
);

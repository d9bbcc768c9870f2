/** The past tenses of verbs. The first pattern that matches decides, so exceptions come before their rule. */
import { adding, CLASSES, itemsOf, writeTable } from "./table.js";

/** What can stand before a verb and leave its past as it is: "understood", "waylaid", "backstabbed". */
export const PREFIXES = "_ back be de dis fore mis misunder out over pre re side un under up way with";

/** What can stand before an irregular verb only. Before any short syllable, these would find "ter" in "enter". */
const FIRST_PARTS = `baby brow by counter cross day down flood for free gain ghost ham hand house in inter joy moon off par
  proof sight sleep spell spot sub sun type`;

/** Each verb, and its past unless that is the same. They can all take a prefix. */
const IRREGULAR = `
  arise>arose awake>awoke bear>bore beat begin>began bend>bent beseech>besought bet bid bind>bound bite>bit bleed>bled
  blow>blew break>broke breed>bred bring>brought build>built burst buy>bought cast catch>caught choose>chose
  cling>clung come>came cost creep>crept cut deal>dealt dig>dug do>did draw>drew drink>drank drive>drove dwell>dwelt
  eat>ate fall>fell feed>fed feel>felt fight>fought find>found flee>fled fling>flung fly>flew
  forsake>forsook freeze>froze get>got give>gave go>went grind>ground grow>grew hang>hung hear>heard hide>hid hit
  hold>held hurt keep>kept kneel>knelt know>knew lay>laid lead>led leave>left lend>lent let lie>lay light>lit lose>lost
  make>made mean>meant meet>met pay>paid put quit read rend>rent rid ride>rode ring>rang rise>rose run>ran say>said
  see>saw seek>sought sell>sold send>sent set shake>shook shed shine>shone shoot>shot shrink>shrank shut sing>sang
  sink>sank sit>sat slay>slew sleep>slept slide>slid sling>slung slink>slunk slit smite>smote speak>spoke speed>sped
  spend>spent spin>spun spit>spat split spread spring>sprang stand>stood steal>stole stick>stuck sting>stung
  stink>stank stride>strode strike>struck string>strung strive>strove swear>swore sweep>swept swim>swam swing>swung
  take>took teach>taught tear>tore tell>told think>thought throw>threw thrust tread>trod wake>woke wear>wore weave>wove
  weep>wept win>won wind>wound wring>wrung write>wrote`;

/** Irregular verbs that take no prefix, or that a prefix would be cut from wrongly. */
const IRREGULAR_ALONE = `
  be>was am>was is>was are>were have>had has>had does>did can>could cannot>couldn't can't>couldn't don't>didn't
  doesn't>didn't isn't>wasn't aren't>weren't won't>wouldn't not>didn't will>would shall>should may>might must
  forbid>forbade shoe>shod *cast`;

/** Regular verbs that look like a prefix and another verb, or like a verb that doubles its last letter. */
const LOOKALIKES = `relay delay belay parlay delight demean debit debut demon depot devil bevel revel resin resent present
  dissent relent`;

/** Irregular pasts that are verbs in their own right, and so take an ending: "founded", "wounded". */
const ALSO_VERBS = new Set(itemsOf("bore bound fell felt found ground lay rent saw slew spat wound"));

const IRREGULAR_PASTS = itemsOf(IRREGULAR)
  .flatMap((rule) => rule.split(">").slice(1))
  .filter((past) => !ALSO_VERBS.has(past));

/** Longer verbs that double their last letter, because their last syllable is stressed or is a word itself. */
const DOUBLING = `
  *mit *fer *cur *pel *trol abet abhor abut acquit allot annul appal *program diagram distil enthral *equip excel extol
  *format fulfil handicap instil outfit retrofit *embed imbed inter outwit bootleg suntan
  *Cab *Cob *Cub *Cag *Cig *Cog *Cug *Cap *Crop *Chop *Ctop *Clip *Cnip *whip bobsled dogsled *Cpan *Cgun`;

/** Exceptions to that list. */
const NOT_DOUBLING = "*limit vomit summit *ffer pilfer *alog";

const doubled = (patterns: string): string =>
  itemsOf(patterns)
    .map((pattern) => adding(`${pattern.at(-1)}ed`, pattern))
    .join(" ");

/** One syllable with one vowel and one last consonant, after any prefix: "stop", "unwrap". */
const SHORT = [..."bdfgklmnprstvz"].map((letter) => `POV${letter}`).join(" ");

/** Adverbs, what joins them, and numbers, which can come before the verb. */
export const ADVERBS = `!fly !overfly !outfly !butterfly !ply !*pply !rely !reply !comply !imply !multiply !ally !rally !tally !dally !sally !bully !sully
  !dillydally !belly !jelly !jolly *ly almost already also always and ever just never now often seldom sometimes soon then *D`;

export const PAST_TENSES = writeTable(
  {
    asides: ADVERBS,
    spelled: "*>ed",
    words: [
      IRREGULAR_ALONE,
      adding("ed", `${LOOKALIKES} ${NOT_DOUBLING}`),
      "belie>belied deride>derided arc>arced bus>bused",
      ...itemsOf(IRREGULAR).map((rule) => `I${rule}`),
      // A verb that is past already.
      "was were had could would should might wasn't weren't didn't couldn't wouldn't forbade",
      "missed rested bested forested preyed *agreed freed guaranteed decreed refereed pureed emceed kneed",
      ...IRREGULAR_PASTS.map((past) => `P${past}`),
      doubled(`${SHORT} ${DOUBLING} up`),
      "*Ced *ied *ued *oed *aed *éed",
      "*ic>icked *ac>acked *Cy>ied *e>ed *L>ed",
    ],
  },
  { ...CLASSES, P: PREFIXES, I: `${PREFIXES} ${FIRST_PARTS}` },
);

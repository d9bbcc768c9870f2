/** The plurals of nouns. The first pattern that matches decides, so exceptions come before their rule. */
import { adding, changing, writeTable } from "./table.js";

/** Nouns that are their own plural, that have none, or that are plural already. */
const UNCHANGED = `
  *fish *sheep *deer moose swine bison salmon trout shrimp elk cod tuna carp squid grouse cattle vermin poultry
  livestock offspring *spawn undead *folk kin samurai ronin *aircraft spacecraft hovercraft watercraft
  *dware *tware *sware *nware *rware malware *mese *nese *tese swiss chassis debris *pox
  advice equipment furniture information knowledge luggage baggage music clothing jewelry jewellery machinery
  police tennis
  *people *children *men oxen *feet *teeth geese dice lice mice dormice rice data media bacteria criteria
  phenomena cacti fungi magi`;

/** What leads from a noun to a break, as in "ring made of gold". None of these is a noun itself. */
const PARTICIPLES = `full made forged carved crafted woven written signed sealed filled stuffed covered coated wrapped
  dipped soaked stained studded engraved etched inlaid bound cursed blessed haunted guarded owned worn stolen taken hidden
  buried trapped lost found`;

/** A name keeps its y. None of these is also a common noun that takes "ies". */
const NAMES = "henry mary harry gregory anthony timothy jeremy barry larry emily lucy dorothy percy kennedy";

/** Ranks, as in "Fire Bolt III". A single letter could be the noun. */
const RANKS = "mk ii iii iv vi vii viii ix xi xii xiii xiv xv xvi xvii xviii xix xx";

export const PLURALS = writeTable({
  breaks: `of in on at to by for from with without within under against beyond among between inside beneath behind
    about into upon de du von that which who whose named called containing depicting showing wielding
    brandishing clutching wearing guarding`,
  links: "of in at de",
  asides: ["errant martial apparent incarnate xD xDD xDDD", PARTICIPLES, RANKS],
  spelled: "*>s",
  words: [
    // Regular, though a later rule would match.
    adding(
      "s",
      `*human shaman talisman caiman cayman ottoman german roman norman doberman pullman walkman dolman desman
      mongoose lowlife why by *Cdby flyby omen abdomen amen foramen *umen regimen specimen stamen`,
    ),
    adding(
      "es",
      "lens yes gas teargas biogas bias alias atlas canvas cosmos rhinoceros thermos pancreas christmas iris fracas summons",
    ),
    adding("s", NAMES),
    UNCHANGED,

    // Old English plurals.
    "*man>men *child>children *person>people ox>oxen muskox>muskoxen die>dice passerby>passersby madame>mesdames",
    "*mouse>mice louse>lice woodlouse>woodlice *goose>geese *foot>feet *tooth>teeth",
    changing("fe", "ves", "*knife *wife *life"),
    changing("f", "ves", "*elf *alf *wolf *dwarf *scarf wharf *leaf *sheaf *loaf hoof *thief"),

    // Latin, Greek, French and Hebrew plurals.
    changing(
      "us",
      "i",
      `alumnus *bacillus bronchus cactus calculus *coccus focus fungus homunculus incubus locus magus *nucleus papyrus radius
      sarcophagus stimulus succubus syllabus terminus`,
    ),
    changing(
      "um",
      "a",
      "addendum *bacterium consortium continuum curriculum datum erratum medium millennium ovum phylum quantum spectrum *stratum",
    ),
    changing("on", "a", "automaton criterion ganglion *hedron mitochondrion phenomenon"),
    changing("ex", "ices", "codex *cortex index vertex vortex"),
    changing("ix", "ices", "appendix helix *trix"),
    adding("e", "alga alumna larva minutia nebula pupa vertebra"),
    changing("is", "es", "*sis axis testis"),
    "genus>genera corpus>corpora seraph>seraphim tableau>tableaux chateau>chateaux château>châteaux",

    // A final s is most often a plural already, as in "boots".
    "*ous *ois *eaus menus emus gurus gnus tutus skis taxis alibis bikinis delis emojis khakis kiwis martinis rabbis",
    "safaris salamis saris tsunamis wikis yogis zucchinis",
    adding("es", "*ss *us *is"),
    "*s",

    // A ch that sounds like k.
    adding("s", "*stomach epoch loch *tech mech czech eunuch *monarch *riarch oligarch *tych psych"),
    adding("zes", "*quiz fez whiz"),
    adding("es", "*x *z *sh *ch"),
    adding(
      "es",
      `*hero *potato tomato *echo dingo buffalo volcano tornado torpedo veto domino mosquito embargo cargo grotto motto mango go no`,
    ),
    "*Cy>ies *quy>quies *L>s",
  ],
});

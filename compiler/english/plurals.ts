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

export const PLURALS = writeTable({
  breaks: `of in on at to by for from with without within under against beyond among between inside beneath behind
    de du von that which who whose named called`,
  links: "of in at de",
  asides: "errant martial apparent incarnate xD xDD xDDD",
  spelled: "*>s",
  words: [
    // Regular, though a later rule would match.
    adding(
      "s",
      `*human shaman talisman caiman cayman ottoman german roman norman doberman pullman walkman dolman desman
      mongoose lowlife why *Cdby flyby omen abdomen amen foramen *umen regimen specimen stamen`,
    ),
    adding(
      "es",
      "*lens yes *gas bias alias atlas canvas cosmos rhinoceros thermos pancreas christmas iris fracas summons",
    ),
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
    "*ous *ois menus emus gurus skis taxis",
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

/** "A" or "an", by the sound that a word starts with. The first pattern that matches decides. */
import { giving, writeTable } from "./table.js";

export const ARTICLES = writeTable({
  // Letters whose names start with a vowel.
  spelled: [giving("an", "a* e* f* h* i* l* m* n* o* r* s* x*"), "*>a"],
  words: [
    // A silent h.
    giving("an", "heir* herb herbs herbal* homage* honest* honor* honour* hors hour*"),
    // Exceptions to the next list, most of them "un" before a word in i.
    giving("an", `euler* oneir* oner* unide* unidi* unig* unill* unim* unin* unir* uniss* unitem*`),
    // A vowel that sounds like y or w.
    giving("a", `eu* ewe* once one* ouija* ubi* ucV* ufV* ugV* ukV* ukr* ulV* unanim* unary uni* urV* usV* utV* uvV*`),
    giving("an", "V* à* á* â* ã* ä* å* æ* è* é* ê* ë* ì* í* î* ï* ò* ó* ô* õ* ö* ø* ù* ú* û* ü* œ* Œ* ā* Ā* ō* Ō*"),
    // Letters that are read by name, and y as a vowel.
    giving("an", "xy xyz fyi html http* mp3* mp4* nth"),
    "xy*>a",
    giving("an", "xC* xD* yC*"),
    // Eight, eleven and eighteen, also as thousands, millions and years.
    giving("an", "8* 11DDD 18DDD 11DDDDDD 18DDDDDD 18DD 18DDs 1100s"),
    giving("a", "11D* 18D*"),
    giving("an", "11* 18*"),
    "*>a",
  ],
});

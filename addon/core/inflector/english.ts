/**
 * A kind of noun: its singular ending, its plural ending, and the stems that take them. Stems are
 * patterns, separated by spaces, and match the end of a compound too unless they start with `^`.
 */
type Kind = [singular: string, plural: string, stems: string];

// A later kind beats an earlier one. So a plural whose singular is taken by a later kind is still
// understood, but not produced: "octopi" gives "octopus", which gives "octopuses".
const KINDS: Kind[] = [
  ['', 's', ''],
  ['y', 'ies', '[^aeiou] qu'],

  // Understood, and then left to the regular rule.
  ['', 'es', 'o'],
  ['', 'e', 'a'],
  ['us', 'i', 'octop foc potam termin'],
  ['is', 'es', 's'],
  ['', 's', '[ao] se'],

  ['', 'es', '[^a]us ss sh ch x [tz]z'],
  ['', 'es', '^gas alias atlas ^bias canvas pancreas ^iris ^lens [lv]lis polis pelvis penis'],
  ['', 'es', 'mantis dermis thermos ceros cosmos ^yes summons topaz'],
  ['', 'es', 'hero [mt]ato echo veto torpedo argo domino mosquito volcano tornado buffalo ^[gn]o'],
  ['', 'zes', 'quiz whiz fez'],
  ['', 'x', 'eau'],
  ['is', 'es', 'lys thes cris [gp]nos neuros [cp]hos nops emphas ^oas [mn]es ^ax ^test'],

  ['f', 'ves', '[ch]al ^el sh?el wol lea loa shea thie [chw]ar hoo'],
  ['fe', 'ves', 'kni wi ^li [rdt]li'],
  ['an', 'en', 'm'],
  ['', 'ren', 'child'],
  ['', 'en', '^ox'],
  ['rson', 'ople', 'pe'],
  ['oot', 'eet', 'f'],
  ['ooth', 'eeth', 't'],
  ['oose', 'eese', '^g'],

  ['us', 'i', 'cact fung nucle radi stimul alumn syllab bacill ^loc calcul uter phag'],
  ['um', 'a', '^dat ^medi bacteri curricul ^strat errat addend millenni ^ov spectr consorti'],
  ['on', 'a', 'criteri phenomen'],
  ['', 'e', 'alga larva vertebra alumna'],
  ['ex', 'ices', '[cv][eo]rt ind'],
  ['ix', 'ices', 'matr append'],
  ['us', 'ora', 'corp'],
  ['us', 'era', '^gen'],

  // Regular nouns that look like one of the kinds above.
  ['', 's', '[aeof]use ^(ab|m|r|mis)?use excuse recluse tenuse'],
  ['', 's', '[ak]u menu guru ^emu ^gnu tutu [cg]pu [by]ou'],
  ['', 's', '^ache [^eo]ache [nlfut]iche avalanche tranche psyche creche'],
  ['', 's', 'stomach epoch [nig]arch eunuch tech'],
  ['', 's', 'impasse posse mousse crevasse finesse'],
  ['', 's', 'shoe ^[dfhrtw]oe (ip|le)toe ^[afs]loe ^oboe ^canoe throe'],
  ['', 's', '^[dlptv]ie (neck|aun|swee|sor)tie (mag|hip|yup|grou)pie (oo|jun|al)kie'],
  ['', 's', '(zom|new|free)bie (bir|[fh]oo|in)die (brow|^ge)nie (goa|col)lie'],
  ['', 's', '(calo|prai|menage|reve|sse)rie veggie smoothie movie selfie pixie sundae standby'],
  ['', 's', 'human ^german shaman talisman ottoman [iu]men ^[ao]men abdomen stamen'],

  // An exception to those: "mouse" ends like "house".
  ['ouse', 'ice', '^[lm]'],

  // Uncountable, or the same in the plural.
  ['', '', 'equipment information ^rice money species ^(time|mini)?series jeans police ^meta'],
  ['', '', 'metadata [dtm]ware feedback advice music furniture ggage ^news analytics physics'],
  ['', '', 'fish sheep deer moose swine (air|space)craft offspring chassis corps ceps itis'],
  ['', '', 'headquarters rendezvous gallows chaos kudos ^dice bison knowledge traffic ^([cs]ms|dns|gps|i?os)'],
];

const rulesFor = (form: 0 | 1) =>
  KINDS.map((kind): [RegExp, string] => [
    new RegExp(`(${kind[2].replaceAll(' ', '|')})(${kind[0]}|${kind[1]})$`),
    `$1${kind[form]}`,
  ]);

/** Our ruleset, in ember-inflector's format, for one word in lower case. */
export const english = { singular: rulesFor(0), plurals: rulesFor(1) };

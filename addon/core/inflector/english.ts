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

  // Understood only.
  ['', 'es', 'o'],
  ['', 'e', 'a'],
  ['us', 'i', 'octop ^foc hippopotam termin'],
  ['um', 'a', 'aquari spectr symposi consorti referend crani ^maxim ^minim ^optim'],
  ['is', 'es', 's'],
  ['', 's', '[ao] um se'],

  [
    '',
    'es',
    `[^a]us ss sh ch x [tz]z ^gas alias atlas bias canvas pancreas fracas iris lens [lv]lis polis
    pelvis penis clitoris mantis ^ibis ^dais dermis glottis thermos rhinoceros cosmos ^yes summons
    topaz hero potato tomato echo veto torpedo embargo cargo domino mosquito volcano tornado
    buffalo ^[gn]o [dlj]ingo`,
  ],
  ['', 'zes', 'quiz whiz fez'],
  ['', 'x', 'eau'],
  ['is', 'es', 'lys thes cris gnos [rht]os ops emphas ^oas nemes genes ^ax ^test'],

  ['f', 'ves', '[ch]al ^el sh?el wol lea loa shea thie scar [hw]ar hoo'],
  ['fe', 'ves', 'kni wi ^li (?:er|[dtw])li'],
  ['an', 'en', 'm'],
  ['', 'ren', 'child'],
  ['', 'en', '^ox'],
  ['rson', 'ople', 'pe'],
  ['oot', 'eet', 'f'],
  ['ooth', 'eeth', 't'],
  ['oose', 'eese', '^g'],
  ['ouse', 'ice', '^[lm] dorm titm'],

  ['us', 'i', 'cact fung nucle radi stimul alumn syllab bacill ^loc papyr phag bronch'],
  ['um', 'a', '^dat ^medi bacteri curricul ^strat errat addend millenni ^ov quant'],
  ['on', 'a', 'criteri phenomen gangli chondri'],
  ['', 'e', 'alga larva vertebra alumna minutia'],
  ['ex', 'ices', 'vert ind ^cod cort'],
  ['ix', 'ices', 'matr append'],
  ['us', 'ora', 'corp'],
  ['us', 'era', '^gen'],

  // Regular nouns that look like one of the kinds above.
  [
    '',
    's',
    `[aeo]use ^(?:ab|m|r|mis|dis|over)?use excuse fuse recluse tenuse
    au ieu menu guru ^emu ^gnu ku tutu fu ^flu [cg]pu bayou caribou ^you
    (?:^|[^eo])ache [nlfut]iche avalanche tranche psyche creche douche [il]oche
    stomach epoch (?:mon|tri|lig)arch eunuch [tm]ech ^loch ych
    impasse posse mousse crevasse finesse
    shoe ^[dfhjrtw]oe tiptoe letoe khoe ^[afs]loe ^oboe canoe throe
    ^[dlptv]ie (?:neck|bow|aun|swee|sor|nigh|cu)tie (?:mag|pot|hip|yup|grou)pie [^s]kie
    (?:zom|new|free)bie (?:bir|hoo|foo|in|ol|roa)die (?:brow|ge|bea|mea|wee|tow)nie
    (?:calo|prai|menage|reve|cote|sse|linge|ae)rie (?:goa|col|whee)lie (?:veg|big|boo|bud)gie
    (?:smoot|tec|toug)hie movie selfie pixie stymie lassie
    (?:[^eo]|pa|en|^)[rht]ose sundae
    human ^german shaman talisman ottoman ^roman caiman [iu]men ^[ao]men abdomen stamen ^semen hymen`,
  ],

  // Uncountable, or the same in the plural.
  [
    '',
    '',
    `equipment information ^rice money species series fish sheep jeans police ^meta metadata
    (?:soft|hard|firm|middle|mal)ware feedback advice music furniture [gu]ggage baggage knowledge research
    traffic homework personnel news analytics physics ^ethics politics
    deer moose swine bison salmon trout cattle (?:air|space|hover)craft offspring ^dice
    chassis corps headquarters rendezvous ois debris tennis itis chaos kudos
    ^(?:[cms]ms|dns|gps|tls|i?os)`,
  ],
];

const rulesFor = (form: 0 | 1) =>
  KINDS.map((kind): [RegExp, string] => [
    new RegExp(`(${kind[2].replace(/\s+/g, '|')})(?:${kind[0]}|${kind[1]})$`),
    `$1${kind[form]}`,
  ]);

/** Our ruleset, in ember-inflector's format, for one word in lower case. */
export const english = { singular: rulesFor(0), plurals: rulesFor(1) };

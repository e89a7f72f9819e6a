// Orders pieces of code so that those which share text stand close together, since gzip pays for distance.

const SNIPPET_LENGTH = 5;
const ROUNDS = 3;
/** A snippet in more pieces than this is always near. */
const COMMON = 60;
/** A piece is tried beside each other that has a snippet as rare as this. */
const RARE = 8;

/** In bits, roughly. Gzip looks back 32 kB. */
const costOf = (distance) => (distance > 32_000 ? 18 : Math.log2(distance + 50));

/** For each text, and each snippet of it that is worth a thought: the indexes of the other texts that have it. */
function sharersOf(texts) {
  const bySnippet = new Map();
  const lists = texts.map((text, index) => {
    const snippets = new Set(Array.from(text, (_, start) => text.slice(start, start + SNIPPET_LENGTH)));
    return Array.from(snippets, (snippet) => {
      if (!bySnippet.has(snippet)) bySnippet.set(snippet, []);
      bySnippet.get(snippet).push(index);
      return bySnippet.get(snippet);
    });
  });
  return lists.map((own, index) =>
    own.filter(({ length }) => length > 1 && length < COMMON).map((all) => all.filter((other) => other !== index)),
  );
}

/** What it costs to put a piece of that `length` at `offset`, among the `uses` of one of its snippets. */
function costAt(offset, length, uses) {
  const next = uses.findIndex((use) => use >= offset);
  const back = offset - (uses[(next < 0 ? uses.length : next) - 1] ?? -Infinity);
  const ahead = (uses[next] ?? Infinity) - offset;
  return costOf(back + length / 2) + costOf(ahead + length / 2) - costOf(back + ahead);
}

/** Gives the indexes of `texts` in a new order, in which each still follows those that it `needs`. */
export function groupAlike(texts, needs) {
  const sharers = sharersOf(texts);
  const neededBy = texts.map((_, index) => [...needs.keys()].filter((other) => needs[other].includes(index)));
  const order = [...texts.keys()];

  function moveToBestPlace(piece) {
    const present = order.indexOf(piece);
    order.splice(present, 1);
    const places = [];
    const offsets = [0];
    order.forEach((other, place) => {
      places[other] = place;
      offsets.push(offsets[place] + texts[other].length);
    });
    const middleOf = (other) => offsets[places[other]] + texts[other].length / 2;
    const uses = sharers[piece].map((others) => others.map(middleOf).sort((a, b) => a - b));

    const first = Math.max(0, ...needs[piece].map((other) => places[other] + 1));
    const last = Math.min(order.length, ...neededBy[piece].map((other) => places[other]));
    const beside = sharers[piece].filter(({ length }) => length < RARE).flat();
    const wanted = beside.flatMap((other) => [places[other], places[other] + 1]);
    const candidates = new Set([present, ...wanted.map((place) => Math.min(Math.max(place, first), last))]);

    let best = { cost: Infinity };
    for (const place of candidates) {
      const cost = uses.reduce((sum, one) => sum + costAt(offsets[place], texts[piece].length, one), 0);
      if (cost < best.cost) best = { cost, place };
    }
    order.splice(best.place, 0, piece);
  }

  for (let round = 0; round < ROUNDS; round++) [...order].forEach(moveToBestPlace);
  return order;
}

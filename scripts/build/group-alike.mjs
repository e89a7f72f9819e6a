// Orders pieces of code so that those which share text stand close together, since gzip pays for distance.

const SNIPPET_LENGTH = 5;
const ROUNDS = 2;
/** A snippet in more pieces than this is always near. */
const COMMON = 300;
/** A piece is tried beside each other that has a snippet as rare as this. */
const RARE = 32;
/** How far gzip looks back. */
const WINDOW = 32_000;

/** Roughly the bits for `count` snippets that were last seen so far back. Those that overlap share one reference. */
const costOf = (distance, count) =>
  Math.sqrt(count) * Math.log2(Math.min(distance, WINDOW) + 400) + (distance > WINDOW ? 3 * count : 0);

/** For each text, what it shares: the indexes of some `others`, and the `count` of snippets that just these have too. */
function sharesOf(texts) {
  const bySnippet = new Map();
  texts.forEach((text, index) => {
    for (const snippet of new Set(Array.from(text, (_, start) => text.slice(start, start + SNIPPET_LENGTH)))) {
      if (!bySnippet.has(snippet)) bySnippet.set(snippet, []);
      bySnippet.get(snippet).push(index);
    }
  });
  const groups = new Map();
  for (const all of bySnippet.values()) {
    if (all.length > 1 && all.length < COMMON) groups.set(`${all}`, [all, (groups.get(`${all}`)?.[1] ?? 0) + 1]);
  }
  const shares = texts.map(() => []);
  for (const [all, count] of groups.values())
    for (const index of all) shares[index].push({ others: all.filter((other) => other !== index), count });
  return shares;
}

/** What it costs to put a piece of that `length` at `offset`, among the other `uses` of some of its snippets. */
function costAt(offset, length, { uses, count }) {
  let next = 0;
  while (next < uses.length && uses[next] < offset) next++;
  const back = next ? offset - uses[next - 1] : Infinity;
  const ahead = next < uses.length ? uses[next] - offset : Infinity;
  return costOf(back + length / 2, count) + costOf(ahead + length / 2, count) - costOf(back + ahead, count);
}

/** Gives the indexes of `texts` in a new order, in which each still follows those that it `needs`. */
export function groupAlike(texts, needs) {
  const shares = sharesOf(texts);
  const neededBy = texts.map((_, index) => [...needs.keys()].filter((other) => needs[other].includes(index)));
  const order = [...texts.keys()];

  function moveToBestPlace(piece) {
    const present = order.indexOf(piece);
    order.splice(present, 1);
    const places = new Int32Array(texts.length);
    const offsets = [0];
    order.forEach((other, place) => {
      places[other] = place;
      offsets.push(offsets[place] + texts[other].length);
    });
    const middleOf = (other) => offsets[places[other]] + texts[other].length / 2;
    const shared = shares[piece].map(({ others, count }) => ({
      uses: new Int32Array(others.map(middleOf)).sort(),
      count,
    }));

    const first = Math.max(0, ...needs[piece].map((other) => places[other] + 1));
    const last = Math.min(order.length, ...neededBy[piece].map((other) => places[other]));
    const beside = shares[piece].flatMap(({ others }) => (others.length < RARE ? others : []));
    const wanted = beside.flatMap((other) => [places[other], places[other] + 1]);
    const candidates = new Set([present, ...wanted.map((place) => Math.min(Math.max(place, first), last))]);

    let best = { cost: Infinity };
    for (const place of candidates) {
      const cost = shared.reduce((sum, one) => sum + costAt(offsets[place], texts[piece].length, one), 0);
      if (cost < best.cost) best = { cost, place };
    }
    order.splice(best.place, 0, piece);
  }

  for (let round = 0; round < ROUNDS; round++) [...order].forEach(moveToBestPlace);
  return order;
}

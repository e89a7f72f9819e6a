// The order of the requests.
import { components } from './components.ts';
import { dependenciesOf, type Dependency } from './dependencies.ts';
import type { Unit } from './units.ts';

export interface Step {
  unit: Unit;
  /** The steps that must succeed first. All stand earlier in the plan. */
  after: Step[];
  /** The groups of earlier steps that must have ended first, however they went. Many steps share one group. */
  follows: Step[][];
  /** For the update that closes a circle: the step that had to leave some new records out. */
  closes?: Step;
}

/** Each unit after those that it depends on. In a circle, a `hasMany` gives way before a `belongsTo` does. */
function sort(units: Unit[], dependencies: Map<Unit, Dependency[]>): Unit[] {
  const demand = new Map(units.map((unit) => [unit, 0]));
  for (const list of dependencies.values())
    for (const { on, kind } of list) if (kind !== 'move' && kind !== 'order') demand.set(on, demand.get(on)! + 1);
  const rank = new Map(units.map((unit, index) => [unit, index]));
  // The record that most others name goes first, so that the fewest need a second request.
  const byDemand = (circle: Unit[]) =>
    circle.sort((a, b) => demand.get(b)! - demand.get(a)! || rank.get(a)! - rank.get(b)!);

  const all = (unit: Unit) => dependencies.get(unit)!.map(({ on }) => on);
  const firm = (unit: Unit) =>
    dependencies.get(unit)!.flatMap(({ on, kind }) => (kind === 'key' || kind === 'child' ? [on] : []));
  const openFirm = (circle: Unit[]) => {
    if (circle.length === 1) return circle;
    const [first, ...rest] = byDemand(circle);
    return [first!, ...components(rest, firm).flatMap((inner) => inner.reverse())];
  };
  const open = (circle: Unit[]) =>
    circle.length === 1 ? circle : components(byDemand(circle), firm).flatMap(openFirm);
  // A list may name a record that is yet to be deleted, so that order is the first to give way.
  const needed = (unit: Unit) => dependencies.get(unit)!.flatMap(({ on, kind }) => (kind === 'order' ? [] : [on]));
  return components(units, all)
    .flatMap((circle) => (circle.length === 1 ? [circle] : components(circle, needed)))
    .flatMap(open);
}

const creates = ({ unit }: Step): boolean =>
  [unit.root, ...unit.carried.keys()].some(({ isNew, isDeleted }) => isNew && !isDeleted);

const deletes = ({ unit }: Step): boolean =>
  [...unit.reported, ...unit.carried.keys()].some(({ isDeleted, isOnServer }) => isDeleted && isOnServer);

/** `steps`, and all that must go before them. */
function withEarlier(steps: Step[]): Set<Step> {
  const all = new Set(steps);
  for (const step of all) for (const earlier of [...step.after, ...step.follows.flat()]) all.add(earlier);
  return all;
}

/** Puts deletes before creates, so that a unique name or an id is free again, unless one depends on the other. */
function withDeletesFirst(steps: Step[]): Step[] {
  const needCreates = new Set<Step>();
  for (const step of steps) {
    const earlier = [...step.after, ...step.follows.flat()];
    if (creates(step) || earlier.some((other) => needCreates.has(other))) needCreates.add(step);
  }
  const all = steps.filter(deletes);
  if (!all.length || !needCreates.size) return steps;

  const free = all.filter((step) => !needCreates.has(step));
  const needed = withEarlier(all);
  const phaseOf = (step: Step) => (!needCreates.has(step) ? 0 : needed.has(step) ? 1 : 2);
  for (const step of steps.filter(creates)) step.follows.push(needed.has(step) ? free : all);
  return [...steps].sort((a, b) => phaseOf(a) - phaseOf(b));
}

export function plan(units: Unit[]): Step[] {
  const dependencies = dependenciesOf(units);
  const steps = new Map<Unit, Step>();
  const unmet = new Map<Step, Unit[]>();
  for (const unit of sort(units, dependencies)) {
    const own = dependencies.get(unit)!;
    const earlier = (isOrder: boolean) =>
      own.flatMap(({ on, kind }) => ((kind === 'order') === isOrder && steps.get(on)) || []);
    const step = { unit, after: earlier(false), follows: [earlier(true)] };
    const later = own
      .filter(({ on, kind }) => (kind === 'key' || kind === 'member') && !steps.has(on))
      .map(({ on }) => on);
    if (later.length) unmet.set(step, later);
    steps.set(unit, step);
  }

  // An update names what is yet to be deleted, so it must not reach the server after that delete.
  const deleting = [...steps.values()].filter(deletes);
  const closing = Array.from(unmet, ([step, later]) => ({
    unit: step.unit,
    after: [step, ...later.map((unit) => steps.get(unit)!)],
    follows: [deleting],
    closes: step,
  }));
  return [...withDeletesFirst([...steps.values()]), ...closing];
}

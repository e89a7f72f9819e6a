import { posix } from 'node:path';
import { modulesOf } from '../../app/modules-of.ts';
import { pluralize, singularize } from '../../inflector.js';
import { camelize, inflectBothWays } from '../../names.ts';
import { Source } from '../../source/source.ts';
import { addonsWithModels } from '../addons-with-models.ts';
import { printImports } from '../editing/print-imports.ts';
import { styleOf } from '../editing/style-of.ts';
import { ownInflections } from '../../own-inflections.ts';
import type { Project } from '../project.ts';
import { importOnce } from './import-once.ts';

const lastWordOf = (name: string) => name.replace(/.*[-/]/, '');
const oldPluralOf = (name: string) => inflectBothWays(pluralize, name).rails;
/** As adapters and serializers spell a model's name before they inflect it. */
const spellingsOf = (name: string) => new Set([name, camelize(name), name.replaceAll('-', '_')]);

/** Keeps the plural of each model whose URL or payload key our inflector would change. */
export function pinInflections(project: Project): void {
  if (project.tree.mentioning(/inflections['"]?\s*:\s*['"]rails|useInflections\(['"]rails/).length) return;

  const addons = addonsWithModels(project.root);
  const rules = [project.tree, ...addons.map(({ tree }) => tree)].map((tree) => ownInflections(tree, 'plural'));
  const isRuled = (name: string) => rules.some((own) => own.cover(name));
  const ownNames = modulesOf('model', project.tree.paths, project.config.podFolder).keys();
  const names = [...new Set([...ownNames, ...addons.flatMap(({ models }) => models)])];
  const pins = new Map<string, string>();

  for (const name of names.filter((name) => !isRuled(name) && [...spellingsOf(name)].some(wouldChange))) {
    // A rule for a word holds for every name that ends in it, so all of those must have agreed.
    const word = lastWordOf(name);
    const kin = names.filter((other) => lastWordOf(other) === word);
    const isShared = kin.every((other) => lastWordOf(oldPluralOf(other)) === oldPluralOf(word));
    for (const pinned of isShared ? [word] : kin.flatMap((other) => [...spellingsOf(other)])) {
      pins.set(pinned, oldPluralOf(pinned));
    }
  }
  if (!pins.size) return;

  const path = freePath(project);
  project.create(path, printPins(pins, project.entry ?? new Source(path, '')));
  const list = [...pins].map(([word, plural]) => `${word} → ${plural}`).join(', ');
  project.notes.push(
    `${path} pins the old plurals, so that URLs and payload keys stay as they were: ${list}. ` +
      importOnce(project, `./${posix.parse(path).name}`),
  );
}

function wouldChange(name: string): boolean {
  const plural = inflectBothWays(pluralize, name);
  const singular = inflectBothWays(singularize, plural.rails);
  return plural.rails !== plural.english || (singular.rails === name && singular.english !== name);
}

function freePath({ entry, sources }: Project): string {
  const folder = posix.dirname(entry?.path ?? 'app/app.js');
  const isTaken = (stem: string) => [...sources.keys()].some((path) => path.startsWith(`${folder}/${stem}`));
  return `${folder}/${isTaken('inflections') ? 'pinned-inflections' : 'inflections'}.${entry?.path.endsWith('ts') ? 'ts' : 'js'}`;
}

function printPins(pins: Map<string, string>, model: Source): string {
  const style = styleOf(model);
  const rules = [...pins].map(([word, plural]) =>
    word === plural ? { name: 'uncountable', words: [word] } : { name: 'irregular', words: [word, plural] },
  );
  const links = [...new Set(rules.map(({ name }) => name))]
    .sort()
    .map((name) => ({ from: 'ember-larder/inflector', name, as: name }));

  return [
    ...printImports(links, style),
    '',
    "// The plurals that Ember Data gave these models, which the server's URLs and payload keys may rely on.",
    ...rules.map(({ name, words }) => `${name}(${words.map(style.quote).join(', ')})${style.semicolon}`),
    '',
  ].join(style.newline);
}

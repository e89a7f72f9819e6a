import { realpathSync } from 'node:fs';
import { addonsOf } from '../app/addons-of.ts';
import { dependenciesOf, readManifest } from '../app/manifest.ts';
import { workspaceOf } from '../app/workspace-of.ts';
import { isEmberData } from '../home-of.ts';
import { installedInflector } from './installed-inflector.ts';

const NAME = 'ember-inflector';
const NEWEST = '^6.0.0';
const OLDEST = '4.0.2';
const OLDEST_MAJOR = 4;

export interface Request {
  /** The package that asks for the range. */
  by: string;
  range: string;
  /** Whether that package is the user's own to change. */
  isOwn: boolean;
}

/** Which ember-inflector the packages around an app ask for. Each copy of it has rules of its own. */
export class InflectorRanges {
  /** What `overrides` or `resolutions` force on all of them. */
  readonly pin: string | undefined;
  readonly requests: Request[];
  readonly #installed: string | undefined;

  constructor(root: string) {
    const workspace = workspaceOf(root);
    const addons = [...addonsOf(root).keys()].map((folder) => realpathSync(folder));
    const folders = new Set([...workspace.folders.map((folder) => realpathSync(folder)), ...addons]);
    folders.delete(realpathSync(root));

    this.pin = workspace.pinOf(NAME);
    this.#installed = installedInflector(root, workspace.folders[0]!);
    this.requests = [...folders].flatMap(requestOf);
  }

  /**
   * The range for an app that has none: the pin, which npm wants word for word; or else the major version that it has,
   * which an addon may import without asking for it; or else what most can share.
   */
  get best(): string {
    if (this.pin && isSupported(this.pin)) return this.pin;
    if (this.#installed) {
      return `^${this.#installed.localeCompare(OLDEST, 'en', { numeric: true }) < 0 ? OLDEST : this.#installed}`;
    }

    const offered = this.requests.flatMap(({ range }) => alternativesOf(range));
    const candidates = [...offered.filter((range) => isSupported(range) && !isOpenEnded(range)), NEWEST];
    const sharers = (candidate: string) => this.requests.filter(({ range }) => canShare(range, candidate));
    const ownSharers = (candidate: string) => sharers(candidate).filter(({ isOwn }) => isOwn);
    const isExact = (range: string) => Number(/^\d+\.\d+\.\d/.test(range));

    return candidates.toSorted(
      (a, b) =>
        ownSharers(b).length - ownSharers(a).length ||
        sharers(b).length - sharers(a).length ||
        (majorOf(b) ?? 0) - (majorOf(a) ?? 0) ||
        isExact(b) - isExact(a),
    )[0]!;
  }
}

function requestOf(folder: string): Request[] {
  const manifest = readManifest(folder);
  const by = manifest?.name ?? folder;
  const isOwn = !/[\\/]node_modules[\\/]/.test(folder);
  const range = dependenciesOf(isOwn ? manifest : { ...manifest, devDependencies: {} })[NAME];
  // A path means another place from each package.
  const isPortable = range !== undefined && !/^(?:file|link|portal|patch):/.test(range);
  return isPortable && !isEmberData(by) && by !== 'ember-larder' ? [{ by, range, isOwn }] : [];
}

const alternativesOf = (range: string) => range.split('||').map((part) => part.trim());
const isOpenEnded = (range: string) => /^(?:\*|x|latest|)$|^>[^<]*$/.test(range);

/** `undefined` for what is no version, such as pnpm's `catalog:`. */
function majorOf(range: string): number | undefined {
  const digits = /^(?:npm:(?:ember-inflector@)?)?[~^>=v\s]*(\d+)/.exec(range)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export const isSupported = (range: string) =>
  alternativesOf(range).some((part) => isOpenEnded(part) || (majorOf(part) ?? OLDEST_MAJOR) >= OLDEST_MAJOR);

/** Whether two ranges have a major version in common. */
export function canShare(first: string, second: string): boolean {
  const allows = (a: string, b: string) =>
    a === b ||
    (isOpenEnded(a) && (majorOf(a) ?? 0) <= (majorOf(b) ?? Infinity)) ||
    (majorOf(a) !== undefined && majorOf(a) === majorOf(b));
  return alternativesOf(first).some((a) => alternativesOf(second).some((b) => allows(a, b) || allows(b, a)));
}

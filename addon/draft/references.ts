// What a reference tells the server, or takes from it, is no edit. So a copy's hands that to the original's.
import { recordFor } from '../core/cache/record-state.ts';
import type { Model } from '../core/records/model.ts';
import { contentBehind } from '../core/relationships/async.ts';
import type { HasMany } from '../core/relationships/has-many-list.ts';
import type { Loader } from '../core/relationships/loader.ts';
import { BelongsToReference, HasManyReference } from '../core/relationships/references.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { Problem } from '../core/support/problem.ts';
import { writesOf } from '../core/writes/queue.ts';

type Pushed = Parameters<HasManyReference['push']>[0];

function originalOf({ state, field }: Loader): Model {
  const { source } = state.current;
  if (!source?.isLoaded) throw new Problem(`Cannot change ${field} on the server, since ${state} is not saved`);
  return recordFor(source);
}

export class CopyBelongsToReference extends BelongsToReference {
  override async push(document: Pushed, skipFetch?: boolean): Promise<Model | null> {
    if (!this.loader.state.source) return super.push(document, skipFetch);
    await originalOf(this.loader).belongsTo(this.key).push(document, true);
    return skipFetch ? this.value() : this.load();
  }
}

export class CopyHasManyReference extends HasManyReference {
  override async push(document: Pushed, skipFetch?: boolean): Promise<HasMany> {
    if (!this.loader.state.source) return super.push(document, skipFetch);
    await originalOf(this.loader).hasMany(this.key).push(document, true);
    return skipFetch ? (contentBehind(this.loader) as HasMany) : this.load();
  }

  override add(records: Iterable<Model>, options?: SaveOptions): Promise<void> {
    return this.#change('add', records, options);
  }

  override remove(records: Iterable<Model>, options?: SaveOptions): Promise<void> {
    return this.#change('remove', records, options);
  }

  async #change(method: 'add' | 'remove', records: Iterable<Model>, options?: SaveOptions): Promise<void> {
    const { state, field } = this.loader;
    const copies = field.prepare(records);
    // Their saves may be about to give them originals.
    await Promise.all([state, ...copies].filter(({ source }) => !source).map(writesOf));
    const originals = copies.map((copy) => {
      const source = copy.current.source?.current;
      if (!source?.isLoaded) throw new Problem(`Cannot change ${field} on the server, since ${copy} is not saved`);
      return recordFor(source);
    });
    await originalOf(this.loader).hasMany(this.key)[method](originals, options);
  }
}

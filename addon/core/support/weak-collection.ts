/** Holds objects for as long as something else does, and can be iterated. */
export class WeakCollection<T extends object> {
  readonly #references = new Set<WeakRef<T>>();
  readonly #finalizer = new FinalizationRegistry<WeakRef<T>>((reference) => this.#references.delete(reference));

  add(item: T): void {
    const reference = new WeakRef(item);
    this.#references.add(reference);
    this.#finalizer.register(item, reference);
  }

  forEach(visit: (item: T) => void): void {
    if (!this.#references.size) return;
    for (const reference of this.#references) {
      const item = reference.deref();
      if (item) visit(item);
    }
  }
}

import type { FragmentState } from './fragment-state.ts';
import type { FragmentNode } from './tree.ts';

/** Up to this many are searched, which spares most views an index. */
const FEW = 8;

/** The fragments of one view, by their nodes' keys. Two share a key if one was made while the other had been removed. */
export class Children {
  all: FragmentState[] = [];
  #byKey: Map<number, FragmentState> | undefined;

  /** The latest with that key. */
  get(key: number): FragmentState | undefined {
    const { all } = this;
    if (all.length > FEW) this.#byKey ??= new Map(all.map((child) => [child.node.key, child]));
    return this.#byKey ? this.#byKey.get(key) : all.findLast(({ node }) => node.key === key);
  }

  /** Those that stand for any of these nodes. */
  of(nodes: FragmentNode[]): FragmentState[] {
    const keys = new Set(nodes.map(({ key }) => key));
    if (this.#isIndexed) return [...keys].flatMap((key) => this.get(key) ?? []);
    return this.all.filter(({ node }) => keys.has(node.key));
  }

  add(child: FragmentState): void {
    const known = this.get(child.node.key);
    if (known === child || (known && this.all.includes(child))) return;
    // `push` would reserve room for many more, and most views have one.
    if (this.all.length) this.all.push(child);
    else this.all = [child];
    this.#byKey?.set(child.node.key, child);
  }

  remove(children: FragmentState[]): void {
    if (!children.length) return;
    if (this.#isIndexed && children.length === 1) {
      const index = this.all.indexOf(children[0]!);
      if (index >= 0) this.#byKey!.delete(this.all.splice(index, 1)[0]!.node.key);
    } else {
      const removed = new Set(children);
      this.all = this.all.filter((child) => !removed.has(child));
      this.#byKey = undefined;
    }
  }

  /** Whether the index has every one of them. */
  get #isIndexed(): boolean {
    return this.#byKey?.size === this.all.length;
  }
}

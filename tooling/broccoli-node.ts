/** A Broccoli node, or the path of a folder. */
export type Tree = string | object;

/**
 * A node of Broccoli that reads its inputs and writes nothing. It speaks Broccoli's node API itself, since
 * broccoli-plugin would bring some 80 packages to every install.
 */
export abstract class BroccoliNode {
  readonly __broccoliFeatures__ = { persistentOutputFlag: true, sourceDirectories: true };
  inputPaths: string[] = [];
  #info: { name: string; annotation: string; [key: string]: unknown };

  constructor(inputNodes: Tree[], name: string, annotation: string) {
    const isTree = (tree: unknown) => typeof tree === 'string' || (typeof tree === 'object' && tree !== null);
    if (!inputNodes.every(isTree)) throw new TypeError(`${name} takes a Broccoli tree, or a list of them.`);

    this.#info = {
      nodeType: 'transform',
      name,
      annotation,
      inputNodes,
      instantiationStack: new Error().stack,
      persistentOutput: true,
      setup: (_features: object, { inputPaths }: { inputPaths: string[] }) => (this.inputPaths = inputPaths),
      getCallbackObject: () => this,
    };
  }

  abstract build(): void;

  toString(): string {
    return `[${this.#info.name}: ${this.#info.annotation}]`;
  }

  /** A builder fills in what the features leave out, so each gets a copy. */
  __broccoliGetInfo__(): object {
    return { ...this.#info };
  }
}

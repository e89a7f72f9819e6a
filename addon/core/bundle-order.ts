// The build fills this with an import of each file that the store needs, layer by layer. A bundler follows the order of
// imports, and code compresses better beside its like.
export {};

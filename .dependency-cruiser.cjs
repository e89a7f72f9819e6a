const LAYERS = require('./scripts/build/layers.cjs');

const folders = (names) => `^addon/core/(${names.join('|')})/`;

module.exports = {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-from-below`,
      comment: 'Types count too. To reach a higher layer, declare a small interface, and be handed it.',
      severity: 'error',
      from: { path: folders([layer]) },
      to: { path: '^addon/', pathNot: folders(LAYERS.slice(0, index + 1)) },
    })),
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^addon/core/[^/]+/', pathNot: folders(LAYERS) },
    },
    {
      name: 'cache-does-no-io',
      severity: 'error',
      from: { path: folders(['cache']) },
      to: { path: folders(['serializers', 'adapters']) },
    },
    {
      name: 'no-run-time-circle',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    includeOnly: '^(addon|tooling)/',
  },
};

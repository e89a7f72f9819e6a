import type ApplicationInstance from '@ember/application/instance';
import { registerDestructor } from '@ember/destroyable';
import { useInflections } from '../core/inflector/index.ts';
import { registerDataAdapter } from './data-adapter.ts';
import { type RouteSettings, setUpRoutes } from './routes.ts';
import type { Registry } from './store.ts';

interface Settings extends RouteSettings {
  inflections: Parameters<typeof useInflections>[0];
}

/** How many running apps have chosen another ruleset. The inflector is shared, and must not stay changed after them. */
let choosers = 0;

function chooseInflections(owner: object, ruleset: Settings['inflections']): void {
  if (ruleset === 'english') return;
  useInflections(ruleset);
  choosers++;
  registerDestructor(owner, () => --choosers || useInflections('english'));
}

function checkStore(registry: Registry): void {
  const { prototype } = (registry.resolveRegistration('service:store') ?? {}) as { prototype?: object };
  if (!prototype || 'findSingular' in prototype || !('request' in prototype && 'peekAll' in prototype)) return;
  console.warn(
    "ember-larder: the app's services/store is WarpDrive's (Ember Data's), and hides Larder's. Run `npx larder migrate --write`, " +
      "or remove WarpDrive and make that file `export { default } from 'ember-larder/store';`.",
  );
}

export function initialize(owner: ApplicationInstance): void {
  const config = owner.resolveRegistration('config:environment') as { 'ember-larder'?: Partial<Settings> } | undefined;
  const { injectStore = true, implicitModels = true, inflections = 'english' } = config?.['ember-larder'] ?? {};
  chooseInflections(owner, inflections);
  setUpRoutes(owner, { injectStore, implicitModels });
  if (process.env.NODE_ENV !== 'production') {
    checkStore(owner);
    registerDataAdapter(owner);
  }
}

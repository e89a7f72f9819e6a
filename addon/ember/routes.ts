// No public API reaches every route, so `Route.prototype` is patched once, with effect only for apps that ask.
import { getOwner } from '@ember/application';
import { getEngineParent } from '@ember/engine';
import Route from '@ember/routing/route';
import type Transition from '@ember/routing/transition';
import { RESOLVE } from '../core/store/store.ts';
import { define } from '../core/support/define.ts';
import { dasherize } from '../core/support/strings.ts';
import type { Store } from './store.ts';

declare module '@ember/routing/route' {
  export default interface Route {
    store: Store;
  }
}

export interface RouteSettings {
  injectStore: boolean;
  implicitModels: boolean;
}

// Every app on a page has the same `Route` class, so it is patched once, and each route finds its own app's settings.
const settingsByOwner = new WeakMap<object, RouteSettings>();
let isPatched = false;

/** An engine runs no initializer of the app's, and follows the app's settings. */
function settingsOf(owner: object | undefined): RouteSettings | undefined {
  return owner && (settingsByOwner.get(owner) ?? settingsOf(getEngineParent(owner as never)));
}

function storeIf(route: Route, setting: keyof RouteSettings): Store | undefined {
  const owner = getOwner(route);
  return settingsOf(owner)?.[setting] ? (owner!.lookup('service:store') as Store | undefined) : undefined;
}

/** Loads the record that the route's last dynamic segment names, if there is such a model. */
function implicitModel(
  route: Route,
  params: Record<string, unknown>,
  transition?: Transition,
): Promise<unknown> | undefined {
  // `paramNames` leaves out query parameters. It is missing under `recognizeAndLoad`.
  // From Ember 4.3 to 4.7, `find` may pass `undefined` for an ancestor that has resolved.
  const names =
    transition?.to?.find((info) => info?.name === route.fullRouteName)?.paramNames ?? Object.keys(params ?? {});
  const segment = names.at(-1);
  const name = segment?.match(/^(.+)_id$/)?.[1];
  const appStore = name && storeIf(route, 'implicitModels');
  if (!appStore || !appStore[RESOLVE]?.('model', dasherize(name))) return undefined;
  return (hasOwnStore(route) ? route.store : appStore).find(name as never, params[segment] as string);
}

function hasOwnStore(route: object): boolean {
  return (
    route !== Route.prototype && (Object.hasOwn(route, 'store') || hasOwnStore(Object.getPrototypeOf(route) as object))
  );
}

function patchRoutes(): void {
  // Private, and only Ember 3.28 needs it: its lazy mixins would overwrite `store` later.
  (Route as unknown as { proto?(): void }).proto?.();
  const { prototype } = Route;
  const stockStore = Object.getOwnPropertyDescriptor(prototype, 'store');

  const stockModel = prototype.model;

  Object.defineProperty(prototype, 'store', {
    configurable: true,
    get(this: Route): unknown {
      return storeIf(this, 'injectStore') ?? stockStore?.get?.call(this);
    },
    set(this: Route, store: unknown) {
      define(this, 'store', store);
    },
  });

  prototype.model = function (this: Route, params, transition) {
    return implicitModel(this, params, transition) ?? stockModel.call(this, params, transition);
  };
}

export function setUpRoutes(owner: object, settings: RouteSettings): void {
  if (!isPatched) patchRoutes();
  isPatched = true;
  settingsByOwner.set(owner, settings);
}

// Up to Ember Data 4, a finder's promise could be read through, as what it would resolve to.
import { Store } from './store.ts';
import { PromiseArray, PromiseObject } from './proxy-classes.ts';
import { AllList } from '../core/lists/all-list.ts';
import { QueryList } from '../core/lists/query-list.ts';
import { RecordList } from '../core/lists/record-list.ts';
import { Model } from '../core/records/model.ts';

type Method = (this: object, ...args: unknown[]) => Promise<unknown>;
type ProxyClass = typeof PromiseArray | typeof PromiseObject;

function wrap(prototype: object, names: string[], Class: ProxyClass): void {
  for (const name of names) {
    // An inherited method is looked up late, since another opt-in part may yet wrap it.
    const own = Object.getOwnPropertyDescriptor(prototype, name)?.value as Method | undefined;
    Object.defineProperty(prototype, name, {
      configurable: true,
      writable: true,
      value(this: object, ...args: unknown[]) {
        const method = own ?? (Reflect.get(Object.getPrototypeOf(prototype) as object, name) as Method);
        const promise = method.apply(this, args);
        return 'isFulfilled' in promise ? promise : (Class as typeof PromiseObject).create({ promise } as object);
      },
    });
  }
}

wrap(Store.prototype, ['find', 'findRecord', 'queryRecord'], PromiseObject);
wrap(Store.prototype, ['findAll', 'query'], PromiseArray);
wrap(Model.prototype, ['save', 'reload'], PromiseObject);
wrap(RecordList.prototype, ['save'], PromiseArray);
wrap(AllList.prototype, ['update'], PromiseArray);
wrap(QueryList.prototype, ['update'], PromiseArray);

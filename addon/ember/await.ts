import type Component from '@ember/component';
import { setComponentTemplate } from '@ember/component';
import { helper } from '@ember/component/helper';
import templateOnly from '@ember/component/template-only';
import { precompileTemplate } from '@ember/template-compilation';
import { getPromiseState } from '../request/tracked-promise.ts';

const stateOf = helper(([promise]: [PromiseLike<unknown>]) => getPromiseState(promise));

const rethrow = helper(([reason]: [unknown]) => {
  throw reason;
});

const compile = () =>
  precompileTemplate(
    `{{~#let (stateOf @promise) as |state|~}}
      {{~#if state.isPending~}}
        {{~yield to="pending"~}}
      {{~else if state.isSuccess~}}
        {{~yield state.value to="success"~}}
      {{~else if (has-block "error")~}}
        {{~yield state.reason to="error"~}}
      {{~else~}}
        {{~(rethrow state.reason)~}}
      {{~/if~}}
    {{~/let~}}`,
    { strictMode: true, scope: () => ({ stateOf, rethrow }) },
  );

let template: ReturnType<typeof compile> | undefined;

/** On first use, so that `getPromiseState` also loads in a build that compiles no templates. */
const lazily: typeof template = (owner) => (template ??= compile())(owner);

type AwaitComponent = new <Value, Reason = unknown>(
  ...args: never[]
) => Component<{
  Args: { promise: PromiseLike<Value> };
  Blocks: { pending: []; success: [value: Value]; error: [reason: Reason] };
}>;

/** Shows one of its blocks by the state of `@promise`. With no `error` block, it throws what that rejects with. */
export const Await = setComponentTemplate(lazily, templateOnly(undefined, 'Await')) as unknown as AwaitComponent;

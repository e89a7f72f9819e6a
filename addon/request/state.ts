import '../ember/install.ts';

export { Await } from '../ember/await.ts';
export { getPromiseState, getRequestState, type PromiseState, type RequestState } from './tracked-promise.ts';

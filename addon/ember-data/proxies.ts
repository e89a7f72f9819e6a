import ObjectProxy from '@ember/object/proxy';
import { PromiseArray, PromiseObject } from '../ember/proxy-classes.ts';
import { isAsyncBelongsTo } from './kinds.ts';
import { recognize } from '../ember/recognize.ts';

export { PromiseArray, PromiseObject };

// This is how addons know to look at the `content` of an async `belongsTo`.
recognize(ObjectProxy, isAsyncBelongsTo);
recognize(PromiseObject, isAsyncBelongsTo);

import './ember/install.ts';
import './core/carried/install.ts';

export { Adapter as default } from './core/adapters/adapter.ts';
export { BuildURLMixin } from './core/adapters/build-url-mixin.ts';
export type { AjaxOptions, RequestData, RequestOptions } from './core/adapters/ajax-adapter.ts';

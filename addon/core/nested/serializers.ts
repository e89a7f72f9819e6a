// The serializers that can nest, as `ember-larder/core` exports them. A bundler keeps this file only if the app uses one.
// It would look past a re-export, and would keep an import of `install.ts` in any app, so this file has neither.
import { carrying } from '../carried/carrying.ts';
import { RequestCapture } from '../requests/request-capture.ts';
import { ActiveModelSerializer as ActiveModel } from '../serializers/active-model.ts';
import { DjangoSerializer as Django } from '../serializers/django.ts';
import { JSONSerializer as Bare } from '../serializers/json.ts';
import { RESTSerializer as REST } from '../serializers/rest.ts';
import { NESTING, Serializer } from '../serializers/serializer.ts';
import { nesting } from './nesting.ts';

RequestCapture.prototype.carrying = carrying;
Serializer.prototype[NESTING] = nesting;

export const ActiveModelSerializer = ActiveModel;
export type ActiveModelSerializer = ActiveModel;

export const DjangoSerializer = Django;
export type DjangoSerializer = Django;

export const JSONSerializer = Bare;
export type JSONSerializer = Bare;

export const RESTSerializer = REST;
export type RESTSerializer = REST;

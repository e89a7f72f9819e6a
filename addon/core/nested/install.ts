// Lets every serializer nest.
import { NESTING, Serializer } from '../serializers/serializer.ts';
import { nesting } from './nesting.ts';

Serializer.prototype[NESTING] = nesting;

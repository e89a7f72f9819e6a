// Lets every serializer nest.
import '../carried/install.ts';
import { NESTING, Serializer } from '../serializers/serializer.ts';
import { nesting } from './nesting.ts';

Serializer.prototype[NESTING] = nesting;

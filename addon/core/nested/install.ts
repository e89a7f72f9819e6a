// Rails's nested attributes: `attrs: { tasks: { serialize: 'nested' } }`.
import { nesting } from '../writes/nesting.ts';
import { nestedWriter } from '../serializers/json.ts';
import { acceptNested } from './accept.ts';
import { captureNested } from './nests.ts';
import { passErrorsOn } from './pass-errors-on.ts';
import { writeNested } from './write.ts';

nestedWriter.write = writeNested;
nesting.capture = captureNested;
nesting.accepted = acceptNested;
nesting.refused = passErrorsOn;

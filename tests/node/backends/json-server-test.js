import { describe } from 'node:test';
import jsonServer from 'json-server';
import { JSONSerializer, RESTAdapter } from '../../../dist/core/index.js';
import { commonTests } from '../../backends/support/common-tests.js';
import { faultTests } from '../../backends/support/fault-tests.js';
import { listen } from '../../backends/support/listen.js';
import { storeFor } from '../../backends/support/store-for.js';

// json-server validates nothing until it is given a middleware.
function requireTitle(request, response, next) {
  if (request.body.shortTitle !== '') return next();
  const source = { pointer: '/data/attributes/shortTitle' };
  response.status(422).json({ errors: [{ detail: 'must not be blank', source }] });
}

// A project does not list its work items, so they are found by a filter.
class ProjectSerializer extends JSONSerializer {
  normalize(modelClass, hash) {
    const links = { workItems: `/workItems?parentProject=${hash.id}` };
    return super.normalize(modelClass, { ...hash, links });
  }
}

describe('json-server', () => {
  const router = jsonServer.router({ projects: [], workItems: [], profile: { displayName: 'Ada' } });
  const backend = listen(jsonServer.create().use(jsonServer.bodyParser, requireTitle, router));

  const newStore = (adapter = {}, serializer = {}) =>
    storeFor(RESTAdapter.extend({ host: backend.host }, adapter), {
      serializers: { application: JSONSerializer.extend(serializer), project: ProjectSerializer },
    });

  commonTests({ newStore, firstPage: (size) => ({ _page: 1, _limit: size }) });
  faultTests({ backend, newStore });
});

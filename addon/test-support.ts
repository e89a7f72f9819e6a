import './ember/install.ts';

export { mirageModels } from './ember/test-support/mirage-models.ts';
export { type LarderTestContext, setupLarder } from './ember/test-support/setup-larder.ts';

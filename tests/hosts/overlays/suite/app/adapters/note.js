import ApplicationAdapter from './application';

export default ApplicationAdapter.extend({
  pathForType(modelName) {
    return `archived-${this._super(modelName)}`;
  },
});

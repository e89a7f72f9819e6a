import '../ember/install.ts';

export { ActiveModelSerializer as default } from '../core/serializers/active-model.ts';

import '../ember/install.ts';

export { ActiveModelAdapter as default } from '../core/adapters/active-model.ts';

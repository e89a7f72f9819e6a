import './ember/install.ts';

export { Serializer as default } from './core/serializers/serializer.ts';

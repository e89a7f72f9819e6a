import './ember/install.ts';
import './core/carried/install.ts';

export { Serializer as default } from './core/serializers/serializer.ts';

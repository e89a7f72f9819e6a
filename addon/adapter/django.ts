import '../ember/install.ts';
import '../core/carried/install.ts';

export { DjangoAdapter as default } from '../core/adapters/django.ts';

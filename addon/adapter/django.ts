import '../ember/install.ts';

export { DjangoAdapter as default } from '../core/adapters/django.ts';

import '../ember/install.ts';

export { DjangoSerializer as default } from '../core/serializers/django.ts';

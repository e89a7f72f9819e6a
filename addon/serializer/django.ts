import '../ember/install.ts';
import '../core/carried/install.ts';

export { DjangoSerializer as default } from '../core/serializers/django.ts';

import '../ember/install.ts';

export {
  BooleanTransform,
  DateTransform,
  NumberTransform,
  StringTransform,
  Transform as default,
} from '../core/serializers/transforms.ts';

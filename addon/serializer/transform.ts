import '../ember/install.ts';

export {
  BooleanTransform,
  DateOnlyTransform,
  DateTransform,
  NumberTransform,
  StringTransform,
  Transform as default,
} from '../core/serializers/transforms.ts';

import { helper } from '@ember/component/helper';
import { singularize } from '../../core/inflector/index.ts';

export interface SingularizeSignature {
  Args: { Positional: [word: string] };
  Return: string;
}

export default helper<SingularizeSignature>(([word]) => singularize(word));

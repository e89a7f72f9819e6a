import { attr } from '@ember-data/model';
import Fragment from 'ember-data-model-fragments/fragment';

export default class Verse extends Fragment {
  @attr('string') text;
}

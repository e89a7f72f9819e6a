import Model, { attr } from 'ember-larder/model';

export default class NoteModel extends Model {
  @attr('string') text;
}

import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';

/** What went wrong last, for the page to show. */
export default class Failures extends Service {
  @tracked message = null;

  /** The last transition that failed, for "Try again". */
  transition = null;

  /** Waits for `work` and says whether it succeeded. If not, shows that we could not `purpose`. */
  async attempt(purpose, work) {
    this.dismiss();
    try {
      await work;
      return true;
    } catch (error) {
      this.message = `Could not ${purpose}. ${error.message}`;
      return false;
    }
  }

  dismiss = () => {
    this.message = null;
  };
}

import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';
import explain from '../utils/explain';

/** What has gone wrong since the user came to this page. */
export default class Failures extends Service {
  /** Each is `{ purpose, reason, url }`. */
  @tracked all = [];

  /** The last transition that failed, for "Try again". */
  transition = null;

  /** Shows that we could not `purpose`. `url` is the page that still has what the user typed. */
  report(purpose, reason, url) {
    this.dismiss(purpose);
    this.all = [...this.all, { purpose, reason, url }];
  }

  /** Waits for `work` and says whether it succeeded. If not, reports why. */
  async attempt(purpose, work) {
    this.dismiss(purpose);
    try {
      await work;
      return true;
    } catch (error) {
      this.report(purpose, explain(error));
      return false;
    }
  }

  dismiss = (purpose) => {
    this.all = this.all.filter((failure) => failure.purpose !== purpose);
  };

  clear() {
    this.all = [];
  }
}

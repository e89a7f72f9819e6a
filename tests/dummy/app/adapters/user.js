import ApplicationAdapter from './application';

// The user has an id, but is saved where it is read: at /api/user, not /api/users/1.
export default class UserAdapter extends ApplicationAdapter {
  singular = true;
}

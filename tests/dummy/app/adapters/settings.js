import ApplicationAdapter from './application';

// There is one of these, with no id: it is read from /api/settings and saved there.
export default class SettingsAdapter extends ApplicationAdapter {
  singular = true;
}

import './ember/install.ts';
import './ember/array-helpers.ts';

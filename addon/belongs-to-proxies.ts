import './ember-data/early-content.ts';

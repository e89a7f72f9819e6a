import './ember-data/late-finders.ts';

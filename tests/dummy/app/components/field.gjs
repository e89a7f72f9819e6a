import { fn, uniqueId } from '@ember/helper';
import { on } from '@ember/modifier';
import isoDay from '../helpers/iso-day';

const TEXT = { show: (value) => value, parse: ({ value }) => value };
const TYPES = {
  number: { show: (number) => number, parse: ({ value }) => (value ? Number(value) : null) },
  date: { show: isoDay, parse: ({ value }) => (value ? new Date(`${value}T00:00`) : null) },
};

const read = (record, name, type) => (TYPES[type] ?? TEXT).show(record[name]);
const problemsWith = (record, name) =>
  record.errors
    .errorsFor(name)
    .map(({ message }) => message)
    .join(', ');

function write(record, name, { target }) {
  const { badInput, rangeOverflow } = target.validity;
  // Half a date reads as none. The browser will not submit it, and until it is whole the record keeps the last one.
  if (!badInput && !rangeOverflow) record[name] = (TYPES[target.type] ?? TEXT).parse(target);
}

/** An input for the attribute `@name` of `@record`, with the server's objections to it. */
<template>
  {{#let (problemsWith @record @name) (uniqueId) as |problems id|}}
    <input
      name={{@name}}
      type={{if @type @type "text"}}
      value={{read @record @name @type}}
      required={{@required}}
      pattern={{if @required ".*\S.*"}}
      autocomplete="off"
      aria-invalid={{if problems "true"}}
      aria-describedby={{if problems id}}
      ...attributes
      {{on "input" (fn write @record @name)}}
    />
    {{yield}}
    {{#if problems}}
      <span id={{id}} class="problem" role="alert">“{{read @record @name @type}}” {{problems}}.</span>
    {{/if}}
  {{/let}}
</template>

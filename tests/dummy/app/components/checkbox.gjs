import { fn, get } from '@ember/helper';
import { on } from '@ember/modifier';

const write = (record, name, { target }) => (record[name] = target.checked);

<template>
  <input
    name={{@name}}
    type="checkbox"
    checked={{get @record @name}}
    ...attributes
    {{on "change" (fn write @record @name)}}
  />
</template>

'use strict';

const Refusal = require('./refusal.js');

const WORDS = /^[\p{L}\p{N}]+(?:[-/][\p{L}\p{N}]+)*$/u;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const camelize = (name) => name.replace(/(?<=[^-_/ ])[-_/ ]+([^-_/ ])/gu, (_, letter) => letter.toUpperCase());

const dasherize = (name) =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/[ _]/g, '-')
    .toLowerCase();

/** A name that is safe in a path, in an import and between quotes. */
function moduleNameOf(given, kind) {
  if (!given) throw new Refusal(`Give the ${kind} a name.`);
  const name = dasherize(String(given)).replace(/\.[jt]s$/, '');
  if (WORDS.test(name)) return name;
  throw new Refusal(
    `"${given}" cannot name the ${kind}: use letters and digits, joined by - or /, as in admin/blog-post.`,
  );
}

function classNameOf(name, kind) {
  const className = camelize(`${name}-${kind}`).replace(/^./u, (letter) => letter.toUpperCase());
  return IDENTIFIER.test(className) ? className : `_${className}`;
}

function quote(text) {
  const escaped = JSON.stringify(text);
  return text.includes("'") ? escaped : `'${escaped.slice(1, -1).replaceAll('\\"', '"')}'`;
}

const keyOf = (name) => (IDENTIFIER.test(name) ? name : quote(name));

module.exports = { camelize, classNameOf, dasherize, keyOf, moduleNameOf, quote };

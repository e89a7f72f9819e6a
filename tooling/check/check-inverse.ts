import type { Context } from './context.ts';
import { problemAt, type Problem } from './problem.ts';
import { isRelationship, isWord, UNKNOWN, type Field, type Word } from './read-field.ts';
import type { Model, Schema } from './schema.ts';
import { suggest } from './suggest.ts';

interface Relationship {
  schema: Schema;
  model: Model;
  field: Field;
  related: Model;
}

/** Checks the inverse that a relationship names, or that only one can be inferred. */
export function checkInverse({ schema }: Context, model: Model, field: Field): Problem | undefined {
  const related = isRelationship(field) && schema.relatedModelOf(field);
  if (!related) return undefined;

  const relationship = { schema, model, field, related };
  if (isWord(field.inverse)) return checkNamed(relationship, field.inverse);
  return field.inverse === undefined ? checkInferred(relationship) : undefined;
}

function checkNamed(relationship: Relationship, named: Word): Problem | undefined {
  const { model, field, related } = relationship;
  const inverse = related.fields.get(named.text);
  const fault = inverse ? faultOf(relationship, inverse) : absenceOf(relationship, named.text);
  return fault === undefined
    ? undefined
    : problemAt(named, `${model.name}.${field.name} has the inverse "${named.text}", but ${fault}`);
}

function absenceOf({ schema, model, field, related }: Relationship, name: string): string | undefined {
  const mayHaveIt = (member: Model) => member.fields.has(name) || !schema.isFullyKnown(member);
  if ((field.mayBePolymorphic ? [...schema.models.values()] : [related]).some(mayHaveIt)) return undefined;

  const relationships = [...related.fields.values()].filter(isRelationship);
  const [only, ...others] = relationships.filter((other) => other !== field && pointsTo(schema, other, model));
  const advice =
    suggest(
      name,
      relationships.map((other) => other.name),
    ) || (only && !others.length ? ` Did you mean "${only.name}"?` : ' Add it, or say inverse: null.');
  return `${related.name} has no such relationship.${advice}`;
}

function faultOf({ schema, model, field, related }: Relationship, inverse: Field): string | undefined {
  const subject = `${related.name}.${inverse.name}`;
  // A mixin that we cannot read may declare the member anew.
  if (inverse.kind === 'opaque' || (!isRelationship(inverse) && !schema.isFullyKnown(related))) return undefined;
  if (!isRelationship(inverse)) return `${subject} is not a relationship.`;

  const target = schema.relatedModelOf(inverse);
  const isOtherModel = target && !schema.isA(model, target) && !schema.isA(target, model);
  if (isOtherModel && !inverse.mayBePolymorphic && !field.as && !model.lineage.hasGaps && !target.lineage.hasGaps) {
    return `${subject} does not point back: it relates to "${target.name}", not to "${model.name}".`;
  }
  if (inverse.inverse === null) {
    return `${subject} does not point back: it has inverse: null. Name each from the other, or say inverse: null on both.`;
  }
  // If it names a field that is not there, the mistake is on its side, and is reported there.
  if (isWord(inverse.inverse) && inverse.inverse.text !== field.name && model.fields.has(inverse.inverse.text)) {
    return `${subject} does not point back: its own inverse is "${inverse.inverse.text}".`;
  }
  return undefined;
}

function checkInferred({ schema, model, field, related }: Relationship): Problem | undefined {
  const members = [...related.fields.values()];
  const pointingBack = members.filter((other) => isRelationship(other) && pointsTo(schema, other, model));
  const explicit = pointingBack.filter(({ inverse }) => isWord(inverse) && inverse.text === field.name);
  const candidates = explicit.length ? explicit : pointingBack.filter(({ inverse }) => inverse === undefined);
  if (candidates.length < 2) return undefined;

  // What we cannot read, or a polymorphic relationship, may name this field and so settle it.
  const isUnread = (other: Field) => other.kind === 'opaque' || (isRelationship(other) && other.inverse === UNKNOWN);
  if (!explicit.length && (field.as || members.some(isUnread) || !schema.isFullyKnown(related))) return undefined;

  const names = candidates.map(({ name }) => `${related.name}.${name}`).join(' or ');
  return problemAt(
    { source: field.source, node: field.node.key },
    `The inverse of ${model.name}.${field.name} is ambiguous: it could be ${names}. Name one with the inverse option, or say inverse: null.`,
  );
}

function pointsTo(schema: Schema, field: Field, model: Model): boolean {
  const target = schema.relatedModelOf(field);
  return !!target && schema.isA(model, target);
}

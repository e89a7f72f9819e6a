// Writes a module's functions as arrows, which minify to less. They go first, since declarations were hoisted.
import ts from 'typescript';

const { ThisKeyword, ExportKeyword, DefaultKeyword, AsyncKeyword } = ts.SyntaxKind;

const needsFunction = (node) =>
  node.kind === ThisKeyword ||
  ts.isMetaProperty(node) ||
  (ts.isIdentifier(node) && node.text === 'arguments') ||
  node.forEachChild(needsFunction);

const modifiersOf = (node, kind) => node.modifiers?.filter((modifier) => modifier.kind === kind) ?? [];

const canBeArrow = (node) =>
  ts.isFunctionDeclaration(node) &&
  !node.asteriskToken &&
  !modifiersOf(node, DefaultKeyword).length &&
  !needsFunction(node);

export const functionsAsArrows =
  ({ factory }) =>
  (file) => {
    function toArrow(node) {
      const { name, parameters, body } = node;
      const arrow = factory.createArrowFunction(
        modifiersOf(node, AsyncKeyword),
        undefined,
        parameters,
        undefined,
        undefined,
        body,
      );
      const declaration = factory.createVariableDeclaration(name, undefined, undefined, arrow);
      const statement = factory.createVariableStatement(
        modifiersOf(node, ExportKeyword).map(({ kind }) => factory.createModifier(kind)),
        factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const),
      );
      return ts.setTextRange(statement, node);
    }

    const { statements } = file;
    const arrows = statements.filter(canBeArrow).map(toArrow);
    if (!arrows.length) return file;
    const rest = statements.filter((node) => !canBeArrow(node));
    const imports = rest.filter((node) => node.moduleSpecifier);
    return factory.updateSourceFile(file, [...imports, ...arrows, ...rest.filter((node) => !node.moduleSpecifier)]);
  };

// Walks the type of a class's props beside their schema, and copies the doc comments over.
import ts from 'typescript';
import { isMapping } from '../../src/scheduling/model/mapping';
import { type Describe, mapValues, type Schema } from './schema';

export function docComments(entryPoint: string): Describe {
  const program = ts.createProgram([entryPoint], { strict: true, module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(entryPoint) as ts.SourceFile) as ts.Symbol;

  const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
  // Instances of classes cannot be written in YAML, and their fields must not pass for props.
  const typesOf = (symbol: ts.Symbol): ts.Type[] =>
    membersOf(checker.getTypeOfSymbol(symbol)).filter((type) => !type.isClass());

  const describe = (schema: unknown, types: readonly ts.Type[]): unknown => {
    if (!isMapping(schema)) return schema;
    const inner = (typeOf: (type: ts.Type) => ts.Type | undefined): ts.Type[] =>
      types
        .flatMap((type) => typeOf(type) ?? [])
        .flatMap(membersOf)
        .filter((type) => !type.isClass());
    return mapValues(schema, (value, key) => {
      if (key === 'anyOf' || key === 'oneOf') return (value as unknown[]).map((form) => describe(form, types));
      if (key === 'items')
        return describe(
          value,
          inner((type) => type.getNumberIndexType()),
        );
      if (key === 'additionalProperties')
        return describe(
          value,
          inner((type) => type.getStringIndexType()),
        );
      return key === 'properties' ? mapValues(value, (prop, name) => describeProp(prop, name, types)) : value;
    });
  };

  const describeProp = (prop: unknown, name: string, owners: readonly ts.Type[]): unknown => {
    const symbols = owners.flatMap((type) => type.getProperty(name) ?? []);
    const description = symbols.map((symbol) => commentOf(symbol, checker)).find(Boolean);
    return { description, ...(describe(prop, symbols.flatMap(typesOf)) as Schema) };
  };

  return (className, schema) => {
    const exported = checker.getExportsOfModule(module).find(({ name }) => name === className);
    const props = exported && checker.getTypeOfSymbol(exported).getConstructSignatures()[0]?.parameters[2];
    if (!props) throw new Error(`\`${className}\` is not an exported construct`);
    return describe(schema, typesOf(props)) as Schema;
  };
}

function commentOf(symbol: ts.Symbol, checker: ts.TypeChecker): string {
  const fallback = ts.displayPartsToString(symbol.getJsDocTags(checker).find(({ name }) => name === 'default')?.text);
  const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  return `${comment} ${fallback && `Default: ${fallback.replace(/^- /, '')}.`}`.replace(/\s+/g, ' ').trim();
}

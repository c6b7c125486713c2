import ts from 'typescript';
import type { EntryPoint } from './entry-points';

const SECTIONS: readonly (readonly [title: string, flags: ts.SymbolFlags])[] = [
  ['Classes', ts.SymbolFlags.Class],
  ['Functions and constants', ts.SymbolFlags.Function | ts.SymbolFlags.Variable],
  ['Types', ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias],
  ['Namespaces', ts.SymbolFlags.ValueModule],
];

/** Writes a reference page for each entry point from its doc comments, and notes those that are missing. */
export class ReferenceWriter {
  readonly omissions: string[] = [];
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;

  constructor(entries: readonly EntryPoint[]) {
    const options = { strict: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] };
    this.program = ts.createProgram(
      entries.map(({ declarations }) => declarations),
      options,
    );
    this.checker = this.program.getTypeChecker();
  }

  page({ specifier, declarations }: EntryPoint): string {
    const exports = this.exportsOf(declarations);
    const sections = SECTIONS.flatMap(([title, flags]) => {
      const members = [...exports].filter(([, symbol]) => symbol.flags & flags);
      return members.length === 0
        ? []
        : [`## ${title}`, ...members.map(([name, symbol]) => this.entry(name, symbol, exports))];
    });
    return `${[`# \`${specifier}\``, 'Generated from the doc comments by `npm run api`.', ...sections].join('\n\n')}\n`;
  }

  private exportsOf(file: string): Map<string, ts.Symbol> {
    const source = this.program.getSourceFile(file);
    const module = source && this.checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is missing: compile first`);
    const resolve = (symbol: ts.Symbol): ts.Symbol =>
      symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const exports = this.checker.getExportsOfModule(module).sort((a, b) => a.name.localeCompare(b.name, 'en'));
    return new Map(exports.map((symbol) => [symbol.name, resolve(symbol)]));
  }

  private entry(name: string, symbol: ts.Symbol, exports: ReadonlyMap<string, ts.Symbol>): string {
    const link = (text: string): string => linked(text, exports);
    const [declaration] = symbol.declarations ?? [];
    if (!declaration || ts.isSourceFile(declaration)) {
      return `### ${name}\n\nThe types of the CRDs and of the Kubernetes objects within them, under upstream's field names.`;
    }
    const head = [`### ${name}`, this.summary(symbol, name)];
    if (!ts.isInterfaceDeclaration(declaration) && !ts.isClassDeclaration(declaration)) {
      return [...head, link(declaration.getText().replace(/^export (declare )?(function )?|;$/g, ''))].join('\n\n');
    }
    const bases = declaration.heritageClauses?.flatMap(({ types }) => types.map((type) => link(type.getText()))) ?? [];
    const members = [...declaration.members].filter(isPublic);
    const constructors = members
      .filter(ts.isConstructorDeclaration)
      .map((each) => link(each.getText().replace('constructor', `new ${name}`).slice(0, -1)));
    const rows = members.flatMap((member) => this.row(name, member, link) ?? []);
    const table =
      rows.length === 0 ? [] : [['| name | type | description |', '| --- | --- | --- |', ...rows].join('\n')];
    return [...head, ...(bases.length > 0 ? [`Extends ${bases.join(', ')}.`] : []), ...constructors, ...table].join(
      '\n\n',
    );
  }

  private row(
    owner: string,
    member: ts.ClassElement | ts.TypeElement,
    link: (text: string) => string,
  ): string | undefined {
    const symbol = member.name && this.checker.getSymbolAtLocation(member.name);
    if (!symbol || !member.name) return undefined;
    const isOptional = Boolean(symbol.flags & ts.SymbolFlags.Optional);
    const type = member
      .getSourceFile()
      .text.slice(member.name.end, member.end)
      .replace(/^\??:? ?|;$/g, '');
    const fallback = symbol.getJsDocTags().find(({ name }) => name === 'default');
    if (isOptional && !fallback && /(Props|Options)$/.test(owner))
      this.omissions.push(`${owner}.${symbol.name} has no @default`);
    const value = ts.displayPartsToString(fallback?.text).replace(/\s+/g, ' ');
    const described = [
      this.summary(symbol, `${owner}.${symbol.name}`),
      value && `Default: ${value.startsWith('- ') ? value.slice(2) : `\`${value}\``}.`,
    ];
    const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
    const cells = [
      `\`${isStatic ? 'static ' : ''}${symbol.name}${isOptional ? '?' : ''}\``,
      link(type),
      described.join(' ').trim(),
    ];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  }

  private summary(symbol: ts.Symbol, name: string): string {
    const text = ts.displayPartsToString(symbol.getDocumentationComment(this.checker)).replace(/\s+/g, ' ');
    if (text === '') this.omissions.push(`${name} has no doc comment`);
    return text;
  }
}

function isPublic(member: ts.ClassElement | ts.TypeElement): boolean {
  const isErrorName = ts.isPropertyDeclaration(member) && member.getText().startsWith('readonly name = ');
  const isPrivateName = member.name !== undefined && ts.isPrivateIdentifier(member.name);
  return (
    !isErrorName &&
    !isPrivateName &&
    !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

/** Code, with a link on each name that the page describes. */
function linked(code: string, exports: ReadonlyMap<string, unknown>): string {
  const escaped = code
    .replace(/\/\*\*.*?\*\//gs, '')
    .replace(/\s+/g, ' ')
    .replaceAll('( ', '(')
    .replaceAll('<', '&lt;')
    .replace(/[[*_]/g, '\\$&');
  return `<code>${escaped.replace(/(?<![\w.'])[A-Z]\w+/g, (name) => (exports.has(name) ? `[${name}](#${name.toLowerCase()})` : name))}</code>`;
}

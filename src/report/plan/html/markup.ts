import { printable } from '../../terminal';

/** Text that is safe to put in a page as it is. Only `html` makes it. */
export interface Markup {
  readonly markup: string;
}

/** `undefined` and `false` give nothing, so that a part can be left out with `&&`. */
export type Content = Markup | string | number | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object') {
    return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  }
  return 'markup' in content ? content.markup : content.map(render).join('');
}

/** A template in which every value is text, in an element or a quoted attribute, unless `html` itself made it. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return { markup: parts.map((part, index) => part.replace(/\n\s*/g, '\n') + render(values[index])).join('') };
}

/** A message, with its `identifiers` set as code. */
export function prose(text: string): Content {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 0 ? part : html`<code>${part}</code>`));
}

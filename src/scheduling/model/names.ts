import { remember } from './memoize';

/** Each function tells what is wrong with a name, as a phrase that follows it, or gives undefined. */
export type NameCheck = (name: string) => string | undefined;

function form(pattern: RegExp, longest: number, expectation: string): NameCheck {
  return (name) => {
    if (name.length > longest) return `has ${name.length} characters, and the most is ${longest}`;
    return pattern.test(name) ? undefined : expectation;
  };
}

const LOWER_CASE_WORD = '[a-z0-9](?:[-a-z0-9]*[a-z0-9])?';

export const dns1123LabelFault = form(
  new RegExp(`^${LOWER_CASE_WORD}$`),
  63,
  'must be lower-case letters, digits and `-`, with a letter or digit at each end',
);

export const dns1035LabelFault = form(
  /^[a-z](?:[-a-z0-9]*[a-z0-9])?$/,
  63,
  'must be lower-case letters, digits and `-`, start with a letter, and not end in `-`',
);

export const dnsSubdomainFault = form(
  new RegExp(`^${LOWER_CASE_WORD}(?:\\.${LOWER_CASE_WORD})*$`),
  253,
  'must be lower-case letters, digits, `-` and `.`, with a letter or digit at each end of each part',
);

const labelNameFault = form(
  /^[A-Za-z0-9](?:[-A-Za-z0-9_.]*[A-Za-z0-9])?$/,
  63,
  'must be letters, digits, `-`, `_` and `.`, with a letter or digit at each end',
);

export const labelValueFault: NameCheck = (value) => (value === '' ? undefined : labelNameFault(value));

/** Also the form of annotation keys, taint keys and resource names. */
export const labelKeyFault: NameCheck = remember((key: string) => {
  const [prefix = '', name, ...rest] = key.split('/');
  if (name === undefined) return labelNameFault(key);
  if (rest.length > 0) return 'may have only one `/`';
  const prefixFault = dnsSubdomainFault(prefix);
  if (prefixFault) return `has a prefix that ${prefixFault}`;
  const nameFault = labelNameFault(name);
  return nameFault && `has a part after the \`/\` that ${nameFault}`;
});

/** The form of a controller's or an admission gate's name: `example.com/name`. */
export function domainPathFault(path: string, longest = 63): string | undefined {
  if (path.length > longest) return `has ${path.length} characters, and the most is ${longest}`;
  const [, domain = ''] = /^([^/]+)\/[\w/\-.~%!$&'()*+,;=:]+$/.exec(path) ?? [];
  return dnsSubdomainFault(domain) && 'is not a path that starts with a domain';
}

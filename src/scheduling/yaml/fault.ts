/** Why YAML cannot be read. The wording never quotes a value, since that may be a secret. */
export class YamlFault extends Error {
  constructor(
    readonly kind: 'syntax' | 'duplicate-key' | 'template' | 'limit',
    message: string,
    readonly help: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export function templateFault(offset: number): YamlFault {
  return new YamlFault(
    'template',
    'this is a template that has not been rendered',
    'check what it renders to: `helm template CHART | rayfit check -`; if the braces are only text, quote the value',
    offset,
  );
}

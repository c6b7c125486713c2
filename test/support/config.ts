import { ConfigError, parseOverride, renderConfig } from '../../src/config';
import { SourceFile } from '../../src/manifests/source-file';
import { check } from '../../src/scheduling';

export function render(text: string, ...sets: string[]) {
  const rendered = renderConfig(new SourceFile('rayfit.yaml', text), { overrides: sets.map(parseOverride) });
  const report = check([...rendered.documents, ...rendered.objects], rendered.options);
  return { ...rendered, objects: rendered.objects as any[], report };
}

/** Each fault as `line: message; help`, with the flag in place of a line for an override. */
export function faultsOf(text: string, ...sets: string[]): string[] {
  try {
    render(text, ...sets);
    return [];
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return error.diagnostics.map(
      ({ location, message, help }) => `${location!.line || location!.file}: ${message}; ${help}`,
    );
  }
}

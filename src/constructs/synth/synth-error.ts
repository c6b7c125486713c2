import { formatDiagnostic } from '../../report/text';
import type { Report } from '../../scheduling/model/report';
import { counted } from '../../scheduling/model/wording';

/** Thrown by a synth that found errors. Its message shows every one of them. */
export class SynthError extends Error {
  override readonly name = 'SynthError';

  /** @internal */
  static throwOnErrors(report: Report, otherErrors: readonly string[] = []): void {
    const errors = report.diagnostics.filter(({ severity }) => severity === 'error');
    const texts = [...errors.map((error) => formatDiagnostic(error)), ...otherErrors];
    if (texts.length === 0) return;
    throw new SynthError(`rayfit found ${counted(texts.length, 'error')}\n\n${texts.join('\n\n')}\n`, report);
  }

  private constructor(
    message: string,
    /** The whole report, with its warnings and verdicts. */
    readonly report: Report,
  ) {
    super(message);
    // Node prints the enumerable fields of an uncaught error, which would bury the message.
    Object.defineProperty(this, 'report', { enumerable: false });
  }
}

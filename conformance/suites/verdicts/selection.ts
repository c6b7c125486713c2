const { RAYFIT_CONFORMANCE_ONLY: ONLY = '', RAYFIT_CONFORMANCE_PROGRESS: PROGRESS } = process.env;

/** Whether a scenario is among those that were asked for. */
export function isSelected(name: string): boolean {
  return new RegExp(ONLY).test(name);
}

/** Prints what became of one scenario, when that was asked for. */
export function showProgress(name: string, details: object): void {
  if (PROGRESS) console.log(JSON.stringify({ name, ...details }));
}

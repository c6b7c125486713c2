/** `ok`, `expected` if the operation fails with that text in its output, or else the whole failure. */
export function outcomeOf(operation: Promise<unknown>, expected?: string): Promise<string> {
  return operation.then(
    () => 'ok',
    (error: Error) => (expected !== undefined && error.message.includes(expected) ? expected : error.message),
  );
}

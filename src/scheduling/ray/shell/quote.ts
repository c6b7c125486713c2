/** One bash word that means exactly `text`. */
export function shellQuote(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Text for a container's `command`, `args` or `env` that the kubelet turns back into exactly `text`. */
export function escapeForKubelet(text: string): string {
  return text.replace(/\$(?=[$(])/g, () => '$$');
}

/** What the kubelet makes of such text: `$(NAME)` becomes the variable's value if it has one, and `$$` becomes `$`. */
export function expandAsKubelet(text: string, valueOf: (name: string) => string | undefined): string {
  if (!text.includes('$')) return text;
  // No reference can open after the last `)`, and looking for one there would take quadratic time.
  const end = text.lastIndexOf(')') + 1;
  const expanded = text
    .slice(0, end)
    .replace(/\$\$|\$\(([^)]*)\)/g, (match, name?: string) => (name === undefined ? '$' : (valueOf(name) ?? match)));
  return expanded + text.slice(end).replaceAll('$$', '$');
}

/** Yields a backquote between double quotes, for where no backslash can be written. */
export const BACKQUOTE_EXPANSION = '$(echo YA==|base64 -d)';

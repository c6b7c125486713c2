/** What the tag of one of Ray's own images says. */
export interface RayImage {
  /** `x.y.z`. Absent for `latest`, `nightly` and a commit. */
  readonly rayVersion?: string;
  /** `3.11`. Absent where the tag leaves it to the release's default. */
  readonly python?: string;
}

const OFFICIAL = /^(?:(?:index\.|registry-1\.)?docker\.io\/)?rayproject\/ray(?:-ml|-llm)?(?::([\w.-]+))?$/;

/** Undefined for any other image, whose tag says nothing about Ray, and for one pinned by digest, which wins. */
export function parseRayImage(image: string | undefined): RayImage | undefined {
  const match = OFFICIAL.exec(image ?? '');
  if (!match) return undefined;
  const tag = match[1] ?? 'latest';
  const rayVersion = /^\d+\.\d+\.\d+(?=$|[.-])/.exec(tag)?.[0];
  const [, major, minor] = /-py(\d)(\d+)(?:-|$)/.exec(tag) ?? [];
  return { ...(rayVersion && { rayVersion }), ...(major && { python: `${major}.${minor}` }) };
}

/** The Ray that a container runs, as far as the manifest tells. */
export interface RayRelease {
  readonly version?: string;
  /** Whether the image says so. `spec.rayVersion` is only a claim. */
  readonly proven: boolean;
}

export function rayReleaseOf(image: string | undefined, statedVersion: string | undefined): RayRelease {
  const official = parseRayImage(image);
  return { version: official ? official.rayVersion : statedVersion, proven: official?.rayVersion !== undefined };
}

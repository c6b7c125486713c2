import type { TemplateParts } from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';
import { fieldRef, name, path } from './pod-words';

function volumeSource(dice: Dice): object {
  const files = {
    items: dice.maybe(40, [{ key: dice.mostly(['a'], ['']), path: path(dice) }]),
    defaultMode: dice.maybe(30, 0, 420, 511, 644),
  };
  const claim = {
    accessModes: dice.mostly([['ReadWriteOnce']], [[], ['rw']]),
    resources: { requests: { storage: dice.mostly(['1Gi'], ['0', undefined]) } },
  };
  const token = { path: path(dice), expirationSeconds: dice.maybe(50, 599, 600, 3600) };
  const usual = [
    { emptyDir: { sizeLimit: dice.maybe(50, '1Gi', '0', '-1') } },
    { secret: { secretName: name(dice), ...files } },
    { configMap: { name: name(dice), ...files } },
    { hostPath: { path: path(dice), type: dice.maybe(40, 'Directory', '', 'directory') } },
    { persistentVolumeClaim: { claimName: name(dice) } },
    { nfs: { server: name(dice), path: dice.mostly(['/a'], ['a', '']) } },
    { csi: { driver: dice.mostly(['a.example.com', 'A'], ['', 'a b']) } },
    { downwardAPI: { items: [{ path: path(dice), fieldRef: fieldRef(dice) }] } },
    { projected: { sources: [{ serviceAccountToken: token }] } },
    {
      projected: {
        sources: dice.list(1, 2, () => ({
          [dice.pick('secret', 'configMap')]: { name: name(dice), items: files.items },
        })),
      },
    },
    { image: { reference: dice.mostly(['ray'], ['']), pullPolicy: dice.maybe(30, 'Always', 'always') } },
    { ephemeral: { volumeClaimTemplate: { spec: claim } } },
  ];
  return dice.mostly<object>(usual, [{}, { emptyDir: {}, hostPath: { path: '/a' } }]);
}

export function storage(dice: Dice): TemplateParts {
  const volumes = dice.list(1, 2, () => ({ name: name(dice), ...volumeSource(dice) }));
  const volumeMounts = dice.list(0, 2, (index) => ({
    name: dice.mostly(volumes, [{ name: 'other' }]).name,
    mountPath: dice.mostly([`/data/${index}`], ['', '/data/0', 'data', '/a:b']),
    ...dice.some<unknown>(12, {
      subPath: [path(dice)],
      subPathExpr: [path(dice)],
      mountPropagation: ['None', 'Bidirectional', 'none'],
      readOnly: [true],
      recursiveReadOnly: ['Enabled', 'Disabled'],
    }),
  }));
  const volumeDevices = dice.maybe(
    12,
    dice.list(1, 2, (index) => ({
      name: dice.pick(...volumes).name,
      devicePath: dice.mostly([`/dev/${index}`], ['', '/a/..', '/data/0']),
    })),
  );
  // An admission plugin, which the oracle does not run, would name the account that a projected token needs.
  return {
    pod: { volumes, serviceAccountName: 'default', hostUsers: dice.maybe(10, false) },
    container: { volumeMounts, volumeDevices },
  };
}

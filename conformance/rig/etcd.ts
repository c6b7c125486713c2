import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cache';
import { freePort, isHealthy, LOOPBACK } from './loopback';
import { Daemon, execute, flags, output, scratchFolder } from './processes';

/** Debian's etcd. It is unpacked, because installing the package would start a system service. */
function installEtcd(): Promise<string> {
  return cached('etcd', async (draft) => {
    const cwd = scratchFolder();
    const download = ['download', 'etcd-server'];
    if ((await execute('apt-get', download, { cwd })).code !== 0) {
      await output('apt-get', ['update']);
      await output('apt-get', download, { cwd });
    }
    await output('dpkg-deb', ['--extract', ...readdirSync(cwd), '.'], { cwd });
    copyFileSync(join(cwd, 'usr/bin/etcd'), draft);
  });
}

export async function startEtcd(): Promise<{ daemon: Daemon; url: string }> {
  const file = await installEtcd();
  const url = `http://${LOOPBACK}:${await freePort()}`;
  const peerUrl = `http://${LOOPBACK}:${await freePort()}`;
  const daemon = new Daemon(
    file,
    flags({
      'data-dir': scratchFolder(),
      'listen-client-urls': url,
      'advertise-client-urls': url,
      'listen-peer-urls': peerUrl,
      'initial-advertise-peer-urls': peerUrl,
      'initial-cluster': `default=${peerUrl}`,
      'unsafe-no-fsync': true,
    }),
  );
  await daemon.ready(() => isHealthy(`${url}/health`));
  return { daemon, url };
}

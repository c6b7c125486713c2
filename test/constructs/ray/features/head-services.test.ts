import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from 'cdk8s';
import { checkApp, type HeadProps, type RayClusterChartProps } from '../../../../src';
import { expandAsKubelet } from '../../../../src/scheduling/ray/shell/quote';
import { platform, rayCluster, refusal, rulesBrokenBy, specOf } from '../../../support/constructs';

const ALL = { jupyter: { secret: 'dev' }, codeServer: { secret: 'dev' }, ssh: { secret: 'dev' } };

function headPod(head: HeadProps, props: Partial<RayClusterChartProps> = {}) {
  return specOf(rayCluster(new App(), { ...props, head })).headGroupSpec.template.spec;
}

const sidecar = (pod: any, name: string) => pod.initContainers.find((each: any) => each.name === name);
const variable = (container: any, name: string) => container.env.find((each: any) => each.name === name);

describe('the pod', () => {
  test('has no service and no port unless asked', () => {
    const pod = headPod({});
    expect(pod.initContainers).toBeUndefined();
    expect(pod.containers[0].ports).toBeUndefined();
  });

  test.each([true, {}, { secret: '' }, { secret: 'dev', token: 'abc' }])('refuses `jupyter: %j`', (jupyter: any) => {
    expect(refusal(() => headPod({ jupyter })).issues[0]!.path.slice(0, 2)).toEqual(['head', 'jupyter']);
  });

  test("lists the services' ports beside KubeRay's defaults", () => {
    const ports = headPod(ALL).containers[0].ports.map((port: any) => `${port.name} ${port.containerPort}`);
    const defaults = ['gcs-server 6379', 'dashboard 8265', 'client 10001', 'serve 8000', 'metrics 8080'];
    expect(ports).toEqual([...defaults, 'jupyter 8888', 'code-server 8443', 'ssh 22']);
  });

  test('passes the checker, which counts the sidecars', () => {
    const { app, cpu } = platform();
    rayCluster(app, { head: { ...ALL, pool: cpu, jupyter: { secret: 'dev', cpu: 2, memory: '8Gi' } } });
    expect(rulesBrokenBy(app)).toEqual([]);
    expect(checkApp(app).workloads[0]!.podSets[0]!.requests).toEqual({ cpu: '4', memory: '16Gi' });
  });

  test("gives a service the Ray container as it ends up, with Ray's address, sockets and token", () => {
    const podTemplate = { spec: { containers: [{ name: 'ray-head', image: 'own:1' }] } };
    const volumes = [{ volume: { name: 'work', emptyDir: {} }, mountPath: '/work' }];
    const pod = headPod({ ...ALL, podTemplate }, { env: { TEAM: 'ml' }, volumes });
    const jupyter = sidecar(pod, 'jupyter');
    expect(jupyter).toMatchObject({
      image: 'own:1',
      restartPolicy: 'Always',
      readinessProbe: { tcpSocket: { port: 8888 } },
    });
    expect(pod.containers[0].volumeMounts).toContainEqual({ name: 'ray-logs', mountPath: '/tmp/ray' });
    expect(jupyter.volumeMounts).toEqual(expect.arrayContaining(pod.containers[0].volumeMounts));
    expect(pod.shareProcessNamespace).toBe(true);
    expect(variable(jupyter, 'TEAM').value).toBe('ml');
    expect(variable(jupyter, 'RAY_ADDRESS').value).toBe('127.0.0.1:6379');
    expect(variable(jupyter, 'RAY_AUTH_TOKEN').valueFrom.secretKeyRef).toEqual({ name: 'demo', key: 'auth_token' });
    expect(variable(jupyter, 'RAYFIT_CREDENTIAL').valueFrom.secretKeyRef).toEqual({ name: 'dev', key: 'token' });
    expect(pod.containers[0].env).toEqual([{ name: 'TEAM', value: 'ml' }]);
  });

  test("follows the chart's token", () => {
    const tokenOf = (tokenAuth: any) => variable(sidecar(headPod(ALL, { tokenAuth }), 'ssh'), 'RAY_AUTH_TOKEN');
    expect(tokenOf({ secret: 'ray' }).valueFrom.secretKeyRef.name).toBe('ray');
    expect(tokenOf(false)).toBeUndefined();
  });

  test('takes a patch of a sidecar, and keeps sysctls that are given', () => {
    const sysctl = { name: 'net.ipv4.tcp_syncookies', value: '1' };
    const spec = { initContainers: [{ name: 'ssh', workingDir: '/work' }], securityContext: { sysctls: [sysctl] } };
    const pod = headPod({ ssh: ALL.ssh, podTemplate: { spec } });
    expect(pod.initContainers).toMatchObject([{ name: 'ssh', workingDir: '/work', restartPolicy: 'Always' }]);
    expect(pod.securityContext.sysctls).toEqual([sysctl, { name: 'net.ipv4.ip_unprivileged_port_start', value: '22' }]);
  });

  test("refuses the node's network", () => {
    const app = new App();
    rayCluster(app, { head: { ...ALL, podTemplate: { spec: { hostNetwork: true } } } });
    expect(refusal(() => checkApp(app)).message).toContain('hostNetwork');
  });
});

describe('the script, in bash', () => {
  const AWKWARD = `a "b" 'c' $(d) \\ #e`;
  let folder: string;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'rayfit-service-'));
    mkdirSync(join(folder, 'bin'));
    symlinkSync('/bin/bash', join(folder, 'bin/bash'));
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  const read = (file: string) => (existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8') : '');

  /** A program that records its arguments and environment, and then runs `body`. */
  function standIn(name: string, body = '') {
    const record = `echo "${name} $*" >>${folder}/calls; printf %s "\${JUPYTER_TOKEN-}\${PASSWORD-}" >${folder}/credential; export -p >${folder}/env`;
    writeFileSync(join(folder, 'bin', name), `#!/bin/bash\n${record}\n${body}`, { mode: 0o755 });
  }

  /** Runs it as the kubelet would, with nothing but stand-ins on its path. */
  function start(head: HeadProps, name: string, credential: string | undefined, env = {}) {
    const [shell, flag, text] = sidecar(headPod(head), name).command;
    const script = expandAsKubelet(text, () => 'expanded')
      .replace(`/opt/rayfit/${name}`, folder)
      .replace(':/usr/sbin', '');
    return spawnSync(shell, [flag, script], {
      env: { PATH: join(folder, 'bin'), RAYFIT_CREDENTIAL: credential, ...env },
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
  }

  describe.each(['jupyter', 'code-server', 'ssh'])('%s', (name) => {
    test.each([undefined, '', ' \r\n'])('stops, and says why, on the credential %j', (credential) => {
      for (const program of ['python', 'code-server', 'sshd', 'ssh-keygen']) standIn(program);
      const { status, stderr } = start(ALL, name, credential);
      expect(status).toBe(1);
      expect(stderr).toMatch(new RegExp(`^${name} will not start: the key "\\w+" of its Secret is empty`));
      expect(read('calls')).toBe('');
    });
  });

  test('gives Jupyter its token by the environment, less a final newline', () => {
    standIn('python');
    expect(start(ALL, 'jupyter', `${AWKWARD}\n`).status).toBe(0);
    expect(read('credential')).toBe(AWKWARD);
    expect(read('calls')).toContain('-m jupyterlab --ip=0.0.0.0 --port=8888');
    expect(read('calls')).not.toMatch(/pip|#e/);
  });

  test('installs a pinned Jupyter where the image has none, and fails if pip does', () => {
    standIn('python', 'exit 3');
    expect(start(ALL, 'jupyter', 'abc').status).toBe(3);
    expect(read('calls')).toMatch(/pip install .*jupyterlab==\d+\.\d+\.\d+\n$/);
    expect(read('env')).not.toContain('abc');
  });

  test("installs a `version` over the image's own", () => {
    standIn('python');
    start({ jupyter: { secret: 'dev', version: '4.4.10' } }, 'jupyter', 'abc');
    expect(read('calls')).toContain('jupyterlab==4.4.10');
  });

  test('gives code-server its password, which no other variable overrides', () => {
    standIn('code-server');
    expect(start(ALL, 'code-server', AWKWARD, { PORT: '80', HASHED_PASSWORD: 'other' }).status).toBe(0);
    expect(read('credential')).toBe(AWKWARD);
    expect(read('calls')).toContain('--bind-addr 0.0.0.0:8443 --auth password');
    expect(read('calls')).not.toContain('#e');
    expect(read('env')).not.toMatch(/ (PORT|HASHED_PASSWORD)=/);
  });

  test("starts sshd for keys alone, and gives a session Ray's environment", () => {
    for (const program of ['sshd', 'ssh-keygen']) standIn(program);
    const keys = 'ssh-ed25519 AAAA one\nssh-ed25519 BBBB two';
    expect(start(ALL, 'ssh', keys, { RAY_AUTH_TOKEN: AWKWARD }).status).toBe(0);
    expect(read('authorized_keys')).toBe(`${keys}\n`);
    expect(read('calls')).toMatch(/^sshd -D -e -f \/dev\/null .*AuthenticationMethods=publickey/m);
    expect(read('calls')).not.toContain('AAAA');

    const env = { SSH_ORIGINAL_COMMAND: 'printf %s "$RAY_AUTH_TOKEN"' };
    const session = spawnSync('/bin/bash', [join(folder, 'session')], { env, encoding: 'utf8', stdio: ['ignore'] });
    expect(session.stdout).toBe(AWKWARD);
    expect(statSync(join(folder, 'session')).mode & 0o077).toBe(0);
  });

  test('does not start sshd on what is no public key', () => {
    standIn('sshd');
    standIn('ssh-keygen', 'exit 255');
    expect(start(ALL, 'ssh', 'hunter2')).toMatchObject({ status: 1, stderr: expect.stringContaining('public keys') });
    expect(read('calls')).not.toContain('sshd');
  });

  test('installs sshd where the image has none, and fails if apt does', () => {
    standIn('sudo', 'shift; "$@"');
    standIn('apt-get', 'exit 100');
    expect(start(ALL, 'ssh', 'ssh-ed25519 AAAA').status).toBe(100);
    expect(read('calls')).toMatch(/apt-get update\n$/);
  });
});

// What each head service runs. A script finds its checked credential in `$credential`, which is not exported.
import type { Container } from '../../../../imports/types';
import type { CodeServerOptions, HeadServiceOptions, HeadServicesProps, JupyterOptions } from './props';

const JUPYTERLAB_VERSION = '4.5.11';
const CODE_SERVER_IMAGE = 'codercom/code-server:4.139.1';

export interface HeadService {
  readonly prop: keyof HeadServicesProps;
  /** The name of its container and of its port. */
  readonly name: string;
  readonly port: number;
  readonly options: HeadServiceOptions;
  readonly defaultKey: string;
  /** Lines of bash. `$state` is a folder of the service's own, which lasts as long as the pod. */
  readonly script: readonly string[];
  /** Makes a container that fills that folder first. */
  readonly installer?: (state: string) => Pick<Container, 'image' | 'command'>;
  readonly sysctls?: readonly { readonly name: string; readonly value: string }[];
}

export function headServicesOf(props: HeadServicesProps): HeadService[] {
  const services = [
    props.jupyter && jupyter(props.jupyter),
    props.codeServer && codeServer(props.codeServer),
    props.ssh && ssh(props.ssh),
  ];
  return services.filter((service) => service !== undefined);
}

function jupyter(options: JupyterOptions): HeadService {
  const port = 8888;
  const install = `python -m pip install --no-cache-dir jupyterlab==${options.version ?? JUPYTERLAB_VERSION}`;
  const flags = `--ip=0.0.0.0 --port=${port} --ServerApp.port_retries=0 --no-browser --allow-root`;
  const script = [
    options.version === undefined ? `python -c 'import jupyterlab' 2>/dev/null || ${install}` : install,
    `JUPYTER_TOKEN=$credential exec python -m jupyterlab ${flags}`,
  ];
  return { prop: 'jupyter', name: 'jupyter', port, options, defaultKey: 'token', script };
}

function codeServer(options: CodeServerOptions): HeadService {
  const port = 8443;
  const flags = `--bind-addr 0.0.0.0:${port} --auth password --disable-telemetry --disable-update-check`;
  return {
    prop: 'codeServer',
    name: 'code-server',
    port,
    options,
    defaultKey: 'password',
    // An image brings the build for the node's architecture, and needs no way out to the internet.
    installer: (state) => ({
      image: options.sourceImage ?? CODE_SERVER_IMAGE,
      command: ['cp', '-R', '/usr/lib/code-server/.', state],
    }),
    // The first would win over the flags, and the second over the password.
    script: ['unset PORT HASHED_PASSWORD', `PASSWORD=$credential exec "$state/bin/code-server" ${flags} .`],
  };
}

/** sshd runs as the image's user, who is then the only one that can log in. */
function ssh(options: HeadServiceOptions): HeadService {
  const port = 22;
  const settings = [
    `Port=${port}`,
    'HostKey="$state/host_key"',
    'AuthorizedKeysFile="$state/authorized_keys"',
    'AuthenticationMethods=publickey',
    'PasswordAuthentication=no',
    'UsePAM=no',
    // Anyone may write to an emptyDir, but only this container mounts it.
    'StrictModes=no',
    'PidFile=none',
    '"Subsystem=sftp /usr/lib/openssh/sftp-server"',
    '"ForceCommand=bash $state/session"',
  ];
  const script = [
    'PATH=$PATH:/usr/sbin',
    'if ! command -v sshd >/dev/null; then',
    '  as_root() { if [[ $EUID == 0 ]]; then "$@"; else sudo -n "$@"; fi; }',
    '  as_root apt-get update',
    '  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends openssh-server',
    'fi',
    'mkdir -p /run/sshd 2>/dev/null || true',
    `printf '%s\\n' "$credential" >"$state/authorized_keys"`,
    `if [[ $credential == *'PRIVATE KEY'* ]] || ! ssh-keygen -l -f "$state/authorized_keys"; then`,
    '  fail "$source must hold public keys, one a line"',
    'fi',
    `[[ -f $state/host_key ]] || ssh-keygen -t ed25519 -N '' -f "$state/host_key"`,
    // sshd gives a session an empty environment, in which Python and Ray would not be found.
    '(',
    '  umask 077',
    '  export -p >"$state/session"',
    `  echo 'exec bash \${SSH_ORIGINAL_COMMAND:+-c "$SSH_ORIGINAL_COMMAND"}' >>"$state/session"`,
    ')',
    `exec "$(command -v sshd)" -D -e -f /dev/null ${settings.map((setting) => `-o ${setting}`).join(' ')}`,
  ];
  const sysctls = [{ name: 'net.ipv4.ip_unprivileged_port_start', value: String(port) }];
  return { prop: 'ssh', name: 'ssh', port, options, defaultKey: 'authorized_keys', script, sysctls };
}

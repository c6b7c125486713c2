import { z } from 'zod';
import { type Named, named } from '../../../props/named';
import { bytes, cores, type Quantity } from '../../../props/quantity';
import { type Shape, strictProps, text } from '../../../props/schemas';

/** A service in a container of its own, with the image, environment and volumes of the head's Ray container. */
export interface HeadServiceOptions {
  /** The Secret that holds its credential. If that is empty, the service does not start. */
  readonly secret: Named;
  /** The key in that Secret. @default - `token` for Jupyter, `password` for code-server, `authorized_keys` for SSH */
  readonly secretKey?: string;
  /** CPUs for the service and all that runs in it, on top of the head's. @default '500m' */
  readonly cpu?: Quantity;
  /** Memory for the service and all that runs in it, on top of the head's. @default '2Gi' */
  readonly memory?: Quantity;
}

/** JupyterLab on the head. */
export interface JupyterOptions extends HeadServiceOptions {
  /** The release of JupyterLab that pip installs. @default - the image's own, or 4.5.11 if it has none */
  readonly version?: string;
}

/** code-server on the head. */
export interface CodeServerOptions extends HeadServiceOptions {
  /** The image whose `/usr/lib/code-server` is copied into the pod. @default 'codercom/code-server:4.139.1' */
  readonly sourceImage?: string;
}

/** The services that may run beside Ray on the head. Each adds a port to the head's Service. */
export interface HeadServicesProps {
  /** JupyterLab on port 8888, behind a token. @default - off */
  readonly jupyter?: JupyterOptions;
  /** VS Code in the browser on port 8443, behind a password. @default - off */
  readonly codeServer?: CodeServerOptions;
  /** An SSH server on port 22, for the holders of the Secret's public keys. @default - off */
  readonly ssh?: HeadServiceOptions;
}

const KEY_HELP = 'give a key of letters, digits, `-`, `_` and `.`';
const VERSION_HELP = "give a full release as a string, such as '4.5.11'";

const optionsShape: Shape<HeadServiceOptions> = {
  secret: named('Secret'),
  secretKey: z
    .string(KEY_HELP)
    .regex(/^[\w.-]+$/, KEY_HELP)
    .optional(),
  cpu: cores.optional(),
  memory: bytes.optional(),
};

const version = z.string(VERSION_HELP).regex(/^\d+\.\d+\.\d+\w*$/, VERSION_HELP);

function service<Options>(shape: Shape<Options>): z.ZodType<Options | undefined> {
  return z.union([strictProps(shape)], 'give `{ secret }`, with the Secret that holds its credential').optional();
}

export const headServicesShape: Shape<HeadServicesProps> = {
  jupyter: service<JupyterOptions>({ ...optionsShape, version: version.optional() }),
  codeServer: service<CodeServerOptions>({ ...optionsShape, sourceImage: text.optional() }),
  ssh: service<HeadServiceOptions>(optionsShape),
};

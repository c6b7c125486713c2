import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from '../loopback';
import { output, scratchFolder } from '../processes';

type CertificateFile = 'tls.crt' | 'tls.key';

/** A self-signed certificate and its key. Every server of a control plane presents it, and every client trusts it. */
export class Certificates {
  static async generate(dnsNames: readonly string[]): Promise<Certificates> {
    const cwd = scratchFolder();
    const openssl = (line: string): Promise<string> => output('openssl', line.split(' '), { cwd });
    const names = [`IP:${LOOPBACK}`, ...dnsNames.map((name) => `DNS:${name}`)].join();
    // Kueue reads only PKCS #1 keys, and replaces a certificate that has under 90 days left.
    await openssl('genrsa -traditional -out tls.key 2048');
    await openssl(
      `req -x509 -days 365 -key tls.key -out tls.crt -subj /CN=conformance -addext subjectAltName=${names}`,
    );
    return new Certificates(cwd);
  }

  private constructor(readonly folder: string) {}

  path(file: CertificateFile): string {
    return join(this.folder, file);
  }

  read(file: CertificateFile, encoding: 'utf8' | 'base64'): string {
    return readFileSync(this.path(file), encoding);
  }
}

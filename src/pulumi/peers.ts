// Imported first, so that a missing optional peer is named before anything tries to load it.
const PEERS = ['@pulumi/pulumi', '@pulumi/kubernetes'];

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

const missing = PEERS.filter((name) => !isInstalled(name));
if (missing.length > 0) {
  throw new Error(`\`rayfit/pulumi\` needs Pulumi, an optional peer; run \`npm install ${missing.join(' ')}\``);
}

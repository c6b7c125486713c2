import { loadAll } from 'js-yaml';
import { EXAMPLES, runExample } from '../support/examples';
import { deploy } from '../support/pulumi';

function identity({ kind, metadata }: any) {
  return `${kind}/${metadata.namespace}/${metadata.name}`;
}

/** Takes off what only Pulumi reads: the marks on secrets, and the request not to wait. */
function asApplied(inputs: any) {
  const object = JSON.parse(JSON.stringify(inputs));
  for (const field of object.kind === 'Secret' ? ['data', 'stringData'] : []) object[field] &&= object[field].value;
  const { 'pulumi.com/skipAwait': skipAwait, ...annotations } = object.metadata.annotations ?? {};
  if (skipAwait) object.metadata.annotations = Object.keys(annotations).length > 0 ? annotations : undefined;
  return object;
}

test.each(EXAMPLES)('the resources of %s equal the objects that cdk8s writes', async (name) => {
  const { app, files } = runExample(name);
  const written = Object.values(files).flatMap((text) => loadAll(text).filter(Boolean));
  const resources = await deploy(app);

  const sorted = (objects: unknown[]) => objects.toSorted((a, b) => identity(a).localeCompare(identity(b)));
  expect(written.length).toBeGreaterThan(0);
  expect(sorted(resources.map(({ inputs }) => asApplied(inputs)))).toEqual(sorted(written));
});

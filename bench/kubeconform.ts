import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { versionsOf } from '../src/scheduling/kubernetes/schema/api-groups';
import type { Schema } from '../src/scheduling/kubernetes/schema/schema';
import { resolveTarget } from '../src/scheduling/options';

const KINDS = {
  '': ['Namespace', 'Node'],
  'ray.io': ['RayCluster'],
  'kueue.x-k8s.io': ['ClusterQueue', 'LocalQueue', 'ResourceFlavor', 'Topology'],
};
const QUANTITY = '^[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([KMGTPE]i|[numkMGTPE]|[eE][+-]?\\d+)?$';

/** The command that validates a fleet strictly, against schemas that this writes into `folder`. */
export function kubeconform(folder: string): string[] {
  writeSchemas(folder);
  // Go builds the tool into its own cache, once.
  const program = execFileSync('go', ['tool', '-n', 'kubeconform'], { cwd: join(__dirname, 'kubeconform') });
  const location = join(folder, '{{.ResourceKind}}_{{.ResourceAPIVersion}}.json');
  return [program.toString().trim(), '-strict', '-summary', '-schema-location', location];
}

function writeSchemas(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const served = Object.entries(KINDS).flatMap(([group, kinds]) => kinds.flatMap((kind) => versionsOf(group, kind)));
  for (const { apiVersion, kind, schema } of served) {
    const file = `${kind.toLowerCase()}_${apiVersion.split('/').at(-1)}.json`;
    writeFileSync(join(folder, file), JSON.stringify(jsonSchema(schema(resolveTarget({})))));
  }
}

/** Our own schema as JSON Schema, so that both tools hold each field to the same rules. */
function jsonSchema(schema: Schema): object {
  switch (schema.type) {
    case 'object': {
      const required = schema.fields.expected.filter(([, field]) => field.default === undefined).map(([key]) => key);
      return {
        type: 'object',
        properties: Object.fromEntries([...schema.fields].map(([key, field]) => [key, jsonSchema(field)])),
        required: required.length > 0 ? required : undefined,
        additionalProperties: schema.open,
      };
    }
    case 'map':
      return { type: 'object', additionalProperties: jsonSchema(schema.values) };
    case 'list':
      return { type: 'array', items: jsonSchema(schema.items), minItems: schema.minItems, maxItems: schema.maxItems };
    case 'string':
      return { type: 'string', enum: schema.enum, pattern: schema.pattern?.source, maxLength: schema.maxLength };
    case 'integer':
    case 'number':
      return { type: schema.type, minimum: schema.minimum, maximum: schema.maximum };
    case 'quantity':
      return { type: ['string', schema.strict ? 'integer' : 'number'], pattern: QUANTITY };
    case 'int-or-string':
      return { type: ['string', 'integer'] };
    case 'boolean':
      return { type: 'boolean' };
    case 'any':
      return {};
  }
}

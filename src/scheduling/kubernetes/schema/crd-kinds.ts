import { CRD_KINDS } from '../../../imports/schema';
import { memoize } from '../../model/memoize';
import { dnsSubdomainFault } from '../../model/names';
import { crdDefinitions } from './crd-definitions';
import { type KindSchema, topLevel } from './kind-schema';
import { kuberayDefinitions } from './kuberay-releases';
import { ALWAYS_MUTATED, mutatedDefinition } from './mutating-webhooks';
import { forgiven, listOf, type ObjectSchema, openObject, required, text } from './schema';

export const crdDefinition = crdDefinitions();

/** The API server ignores a status on creation. An exported one still tells whether an AdmissionCheck is active. */
const STATUS = forgiven(
  openObject({ conditions: listOf(openObject({ type: required(text), status: required(text) })) }),
);

const asTopLevel = memoize(({ fields }: ObjectSchema) =>
  topLevel({ ...Object.fromEntries(fields), ...(fields.has('status') && { status: STATUS }) }),
);

export const CRD_KIND_SCHEMAS: readonly KindSchema[] = CRD_KINDS.map(
  ({ apiVersion, kind, namespaced, definition }) => ({
    ...{ apiVersion, kind, namespaced, nameFault: dnsSubdomainFault },
    schema: (target) => {
      if (apiVersion.startsWith('ray.io/')) return asTopLevel(kuberayDefinitions(target)(definition));
      return asTopLevel(ALWAYS_MUTATED.has(kind) ? mutatedDefinition(definition) : crdDefinition(definition));
    },
  }),
);

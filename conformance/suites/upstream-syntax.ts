// Quantities, names, YAML scalars and cron schedules, against the Go libraries that read them.
import { parseDocument } from '../../src/manifests/documents';
import { ManifestError } from '../../src/manifests/error';
import { cronFault } from '../../src/scheduling/kuberay/cron';
import { asGoReadsQuantity } from '../../src/scheduling/kubernetes/schema/scalars';
import * as names from '../../src/scheduling/model/names';
import { parseNanos, parseQuantity } from '../../src/scheduling/model/quantity';
import type { Suite, Tally } from '../rig/suite';
import { answered, verdict } from './upstream/answers';
import { inputs } from './upstream/dice';
import { name, quantity, schedule, yamlDocument } from './upstream/texts';

export const run: Suite = async (context) => {
  await compareQuantities(context.tally('quantities'));
  await compareNames(context.tally('label and name syntax'));
  await compareYaml(context.tally('YAML scalars'));
  await compareSchedules(context.tally('cron schedules'));
};

async function compareQuantities(tally: Tally): Promise<void> {
  for (const [text, { value }] of await answered('quantity', inputs(quantity))) {
    const read = asGoReadsQuantity(text);
    const milli = parseQuantity(read);
    const outcome = verdict(value !== undefined);
    // Go's thousandths are exact only from zero up to where an int64 overflows. Its canonical text is exact throughout.
    if (milli !== undefined && (milli < 0n || milli >= 2n ** 63n)) {
      tally.compare(text, parseNanos(read), value && parseNanos(value.canonical), `${outcome}, negative or huge`);
    } else tally.compare(text, milli?.toString(), value?.milli, outcome);
  }
}

async function compareNames(tally: Tally): Promise<void> {
  for (const [text, { value }] of await answered('names', inputs(name))) {
    const expected = {
      labelKey: !names.labelKeyFault(text),
      labelValue: !names.labelValueFault(text),
      dnsLabel: !names.dns1123LabelFault(text),
      dns1035Label: !names.dns1035LabelFault(text),
      dnsSubdomain: !names.dnsSubdomainFault(text),
    };
    const forms = Object.values(value ?? {}).filter(Boolean).length;
    tally.compare(text, expected, value, `valid in ${forms === 0 ? 'no form' : forms === 5 ? 'all five' : 'some'}`);
  }
}

async function compareYaml(tally: Tally): Promise<void> {
  for (const [text, { value }] of await answered('yaml', inputs(yamlDocument))) {
    const real = value?.[0] === undefined ? 'refused' : (JSON.parse(value[0]) as object);
    const [[key, scalar] = []] = Object.entries(real);
    const outcome = real === 'refused' ? real : key === 'a' ? typeName([scalar].flat()[0]) : 'as a key';
    tally.compare(text, readYaml(text), real, outcome);
  }
}

function typeName(value: unknown): string {
  return value === null ? 'null' : typeof value;
}

function readYaml(text: string): unknown {
  try {
    return parseDocument(text, 'input').value;
  } catch (error) {
    if (error instanceof ManifestError) return 'refused';
    throw error;
  }
}

async function compareSchedules(tally: Tally): Promise<void> {
  for (const [text, { error }] of await answered('cron', inputs(schedule))) {
    const real = verdict(error === undefined);
    tally.compare(text, verdict(cronFault(text) === undefined), real, real);
  }
}

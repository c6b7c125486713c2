import type { Rule } from '../rule';
import { borrowingLimitWithoutCohort } from './borrowing-limit-without-cohort';
import { conflictingStartupOrder } from './conflicting-startup-order';
import { deprecatedApiVersion } from './deprecated-api-version';
import { duplicateEntry } from './duplicate-entry';
import { duplicateObject } from './duplicate-object';
import { emptyNodeClass } from './empty-node-class';
import { flavorResourceCount } from './flavor-resource-count';
import { incompleteDisruptionBudget } from './incomplete-disruption-budget';
import { invalidMetadata } from './invalid-metadata';
import { invalidObjectName } from './invalid-object-name';
import { invalidQuantity } from './invalid-quantity';
import { invalidValue } from './invalid-value';
import { malformedClaimPolicy } from './malformed-claim-policy';
import { malformedDeletionStrategy } from './malformed-deletion-strategy';
import { malformedFlavorTaint } from './malformed-flavor-taint';
import { malformedPoolRequirement } from './malformed-pool-requirement';
import { misorderedTopologyLevels } from './misordered-topology-levels';
import { missingField } from './missing-field';
import { needlessFlavorPreference } from './needless-flavor-preference';
import { preemptionWithoutReclaim } from './preemption-without-reclaim';
import { restrictedPoolLabel } from './restricted-pool-label';
import { staticPoolConflict } from './static-pool-conflict';
import { unknownApiVersion } from './unknown-api-version';
import { unknownField } from './unknown-field';
import { unknownKind } from './unknown-kind';
import { unlabeledTopologyFlavor } from './unlabeled-topology-flavor';
import { unquotedFraction } from './unquoted-fraction';
import { unreleasedField } from './unreleased-field';
import { unsupportedManager } from './unsupported-manager';
import { wrongType } from './wrong-type';

/** The CRDs' CEL rules that apply on creation, written by hand. A test compares them with the expressions. */
export const celRules: readonly Rule[] = [
  unsupportedManager,
  malformedDeletionStrategy,
  conflictingStartupOrder,
  malformedClaimPolicy,
  staticPoolConflict,
  incompleteDisruptionBudget,
  restrictedPoolLabel,
  emptyNodeClass,
  malformedPoolRequirement,
  borrowingLimitWithoutCohort,
  needlessFlavorPreference,
  preemptionWithoutReclaim,
  flavorResourceCount,
  unlabeledTopologyFlavor,
  malformedFlavorTaint,
  misorderedTopologyLevels,
];

export const schemaRules: readonly Rule[] = [
  unknownField,
  unreleasedField,
  missingField,
  wrongType,
  invalidValue,
  invalidQuantity,
  unquotedFraction,
  duplicateEntry,
  invalidObjectName,
  invalidMetadata,
  unknownKind,
  unknownApiVersion,
  deprecatedApiVersion,
  duplicateObject,
  ...celRules,
];

import type { Plan } from '../../scheduling/plan/model';
import { formatJson } from '../json';
import { formatPlanHtml } from './html';
import { formatPlanText } from './text';

export const PLAN_FORMATS = ['text', 'json', 'html'] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

/** A plan as `rayfit plan` prints it: for a terminal, as JSON, or as one self-contained page. */
export function formatPlan(plan: Plan, format: 'text' | 'json' | 'html' = 'text'): string {
  if (!PLAN_FORMATS.includes(format))
    throw new Error(`\`${format}\` is not a format; use \`text\`, \`json\` or \`html\``);
  return { text: formatPlanText, json: formatJson, html: formatPlanHtml }[format](plan);
}

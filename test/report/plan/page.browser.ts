// Run by `npm run test:browser`. CHROMIUM names the browser if it is not on PATH. SCREENSHOT=1 rewrites the README's picture.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { formatPlan, type Plan } from '../../../src';
import { folderWith } from '../../support/cli';
import { fleet, hostilePlan, threeWorkloads } from '../../support/plans';

const OFFLINE = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const plans = { three: threeWorkloads(), fleet: fleet(), hostile: hostilePlan() };
let browser: Browser;

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((at) => join(at, name)),
  );
  const found = process.env.CHROMIUM || paths.find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH: install it, or set CHROMIUM to its path');
  return found;
}

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
});
afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
afterAll(() => browser?.close());

async function open(plan: Plan, options: BrowserContextOptions = {}) {
  const url = pathToFileURL(join(folderWith({ 'plan.html': formatPlan(plan, 'html') }), 'plan.html')).href;
  const page = await browser.newPage({ viewport: { width: 1180, height: 800 }, ...options });
  const events: string[] = [];
  page.on('request', (request) => request.url() !== url && events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  page.on('dialog', (dialog) => events.push(dialog.message()));
  await page.goto(url);
  return { page, events };
}

const rowOf = (page: Page, name: string) => page.locator('.workload', { has: page.getByText(name, { exact: true }) });

describe.each(['three', 'fleet', 'hostile'] as const)('the page of %s', (name) => {
  test('asks for nothing, breaks no policy, and is no wider than a desktop or a phone', async () => {
    const { page, events } = await open(plans[name]);
    await page.evaluate("document.querySelectorAll('details').forEach((row) => { row.open = true; })");
    for (const width of [1180, 390]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    }
    expect(events).toEqual([]);
    expect(await page.locator('.workload').count()).toBe(plans[name].workloads.length);
  });
});

test('names stay text', async () => {
  const { page } = await open(plans.hostile);
  expect(await page.locator('script, img, [onerror], body style').count()).toBe(0);
  expect(await page.title()).toBe('rayfit plan');
  expect(await page.locator('.pool h3', { hasText: 'h100' }).innerText()).toContain(
    '<script>document.title=1</script>',
  );
});

test('the policy stops a script that did get in', async () => {
  const { page } = await open(plans.three);
  await page.evaluate(
    "document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = 1' }))",
  );
  expect(await page.title()).toBe('rayfit plan');
});

test('bars are as long as the use', async () => {
  const { page } = await open(plans.three);
  const bar = page
    .locator('.pool', { hasText: /^\s*l4/ })
    .locator('tr', { hasText: 'nvidia.com/gpu' })
    .locator('.bar');
  const parts = [bar, bar.locator('.minimum'), bar.locator('.maximum')];
  const [whole, minimum, maximum] = await Promise.all(parts.map(async (part) => (await part.boundingBox())!.width));
  expect(whole).toBeGreaterThan(100);
  expect(minimum! / whole!).toBeCloseTo(2 / 12, 2);
  expect(maximum! / whole!).toBeCloseTo(6 / 12, 2);
});

test('pods are drawn in their racks and hosts', async () => {
  const racks = rowOf((await open(plans.three)).page, 'pretrain').locator('.domain');
  expect(await Promise.all((await racks.all()).map((rack) => rack.locator('.leaf').count()))).toEqual([4, 2]);
});

test('among 200, errors come first, open, and inside their workloads', async () => {
  const { page } = await open(plans.fleet);
  const errors = plans.fleet.diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.length).toBeGreaterThan(0);
  for (const [place, { object, rule }] of errors.entries()) {
    const row = page.locator('.workload').nth(place);
    expect(await row.locator('.name b').innerText()).toBe(object.name);
    expect(await row.locator('.finding.error').innerText()).toContain(rule);
  }
  expect((await page.locator('.routes').boundingBox())!.height).toBeLessThan(500);
  expect((await page.locator('#pools').boundingBox())!.height).toBeLessThan(1400);
});

test('the filter and the links work without JavaScript', async () => {
  const { page } = await open(plans.fleet, { javaScriptEnabled: false });
  const link = page.locator('.host a').first();
  const target = page.locator((await link.getAttribute('href'))!);
  expect(await target.isVisible()).toBe(false);
  await link.click();
  expect(await target.isVisible()).toBe(true);

  const quiet = await page.locator('.quiet').count();
  await page.getByLabel(`Hide the ${quiet}`).check();
  expect(await page.locator('.workload:visible').count()).toBe(200 - quiet);
});

test.each(['light', 'dark'] as const)('text has a contrast of 4.5 in the %s scheme', async (colorScheme) => {
  const { page } = await open(plans.three, { colorScheme });
  const luminance = async (name: string) => {
    const hex = String(await page.evaluate(`getComputedStyle(document.body).getPropertyValue('--${name}')`));
    const [r, g, b] = hex.match(/\w\w/g)!.map((pair) => ((parseInt(pair, 16) / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r! + 0.7152 * g! + 0.0722 * b! + 0.05;
  };
  expect((await luminance('page')) > 0.5).toBe(colorScheme === 'light');
  for (const ink of ['text', 'soft', 'good', 'bad', 'warn']) {
    for (const paper of ['page', 'card', 'inset']) {
      const ratio = (await luminance(ink)) / (await luminance(paper));
      expect(Math.max(ratio, 1 / ratio)).toBeGreaterThanOrEqual(4.5);
    }
  }
});

test('the page can be photographed', async () => {
  const { page } = await open(plans.three);
  const path = process.env.SCREENSHOT ? join(__dirname, '../../../docs/images/plan.png') : undefined;
  const { y, height } = (await page.locator('#pools').boundingBox())!;
  const picture = await page.screenshot({
    path,
    fullPage: true,
    clip: { x: 0, y: 0, width: 1180, height: y + height + 16 },
  });
  expect(picture.length).toBeLessThan(250_000);
});

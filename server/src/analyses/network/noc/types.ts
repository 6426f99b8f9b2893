// What a network's properties take.
import { SEED_SIDE, type Brain } from '../../../engine/network/brain/growth';
import { routerCount, type Shape } from '../../../engine/network/topology/topology';
import { PLAIN } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { mapAll } from '../../../language/invalid';
import { quantity, truth, wholeNumber } from '../../../language/property-types';
import type { Reading } from '../../../language/reading';
import { entryOf, type PropertyType, type Signature } from '../../../language/schema';
import type { Value } from '../../../language/values';
import type { Span } from '../../../syntax/text';
import type { SourceFile } from '../../../language/source';

export const NETWORK_LIMITS = { routers: 16_384, links: 100_000, crossbar: 256, degree: 512, grownAtOnce: 1024 };

const grid = (wrapped: boolean, description: string) => ({
  parameters: ['columns', 'rows', 'layers?'],
  description,
  make: ({ columns, rows, layers = 1 }: Record<string, number>): Shape => ({
    type: 'grid',
    sizes: [columns, rows, ...(layers > 1 ? [layers] : [])],
    wrapped,
  }),
});

const SHAPES: Record<string, Signature & { make(sizes: Record<string, number>): Shape }> = {
  mesh: grid(false, 'A grid of routers, each linked to its neighbours.'),
  torus: grid(true, 'A mesh whose rows and columns close into rings.'),
  ring: {
    parameters: ['routers'],
    description: 'A circle of two-way links.',
    make: ({ routers }) => ({ type: 'grid', sizes: [routers], wrapped: true }),
  },
  crossbar: {
    parameters: ['routers'],
    description: 'Every router one hop from every other.',
    make: ({ routers }) => ({ type: 'complete', routers }),
  },
  hypercube: {
    parameters: ['dimensions'],
    description: 'Routers are linked where their numbers differ in one bit.',
    make: ({ dimensions }) => ({ type: 'grid', sizes: new Array<number>(dimensions).fill(2), wrapped: false }),
  },
};

const TOPOLOGIES =
  'mesh(columns, rows), torus(columns, rows), ring(n), crossbar(n), hypercube(d), brain(side) or custom';

const BRAIN: Signature = {
  parameters: ['side', 'gamma?', 'beta?', 'max_degree?', 'max_length?', 'farthest?'],
  description:
    'A scale-free, small-world network on a square grid. gamma (0.7) and beta (1.4) are the exponents of degree and link length, which max_degree and max_length (15) limit. farthest: false gives the published tie-break.',
};

function readBrain(reading: Reading, given: { name: string; value: Value }[]): Brain {
  const argument = <T>(name: string, type: PropertyType<T>, usual: T): T => {
    const index = given.findIndex((one) => one.name === name);
    return index < 0 ? usual : type.read(reading.part(given[index].value, index, `'${name}'`));
  };
  const exponent = quantity(PLAIN, { positive: true, to: 10 });
  return {
    side: argument('side', wholeNumber(SEED_SIDE, Math.sqrt(NETWORK_LIMITS.routers)), SEED_SIDE),
    gamma: argument('gamma', exponent, 0.7),
    beta: argument('beta', exponent, 1.4),
    maxDegree: argument('max_degree', wholeNumber(5, 64), 15),
    maxLength: argument('max_length', wholeNumber(3, 254), 15),
    farthest: argument('farthest', truth, true),
  };
}

const USUAL_SIZE = wholeNumber(1, NETWORK_LIMITS.routers);
const SIZES = {
  hypercube: wholeNumber(1, Math.log2(NETWORK_LIMITS.routers) - 1),
  crossbar: wholeNumber(1, NETWORK_LIMITS.crossbar),
};

export const topology: PropertyType<{ name: string; shape?: Shape; brain?: Brain }> = {
  label: TOPOLOGIES,
  example: 'mesh(4, 4)',
  words: ['custom'],
  shapes: { ...SHAPES, brain: BRAIN },
  read(reading) {
    const { value } = reading;
    if (value.type === 'word' && value.text === 'custom') return { name: 'custom' };
    if (value.type === 'shape' && value.name === 'brain')
      return { name: 'brain', brain: readBrain(reading, value.arguments) };
    if (value.type !== 'shape' || !Object.hasOwn(SHAPES, value.name)) return reading.wrongType(TOPOLOGIES);
    const size = entryOf(SIZES, value.name) ?? USUAL_SIZE;
    const sizes = mapAll(
      value.arguments,
      ({ name, value: given }, index) => [name, size.read(reading.part(given, index, `'${name}'`))] as const,
    );
    const shape = SHAPES[value.name].make(Object.fromEntries(sizes));
    if (routerCount(shape) <= NETWORK_LIMITS.routers) return { name: value.name, shape };
    return reading.fail('limit-exceeded', `A network may have at most ${showNumber(NETWORK_LIMITS.routers)} routers.`);
  },
};

/** A router as it is written: its number or name, or its coordinates. */
export interface RouterName {
  name: string | number[];
  file: SourceFile;
  span: Span;
}

const ROUTER = 'a router: its number, its name, or (x, y)';
const coordinate = wholeNumber(0, 1e9);

export const router: PropertyType<RouterName> = {
  label: ROUTER,
  example: '(0, 0)',
  freeNames: true,
  read(reading) {
    const { value, place } = reading;
    if (value.type === 'word' || value.type === 'string') return { name: value.text, ...place };
    if (value.type === 'number') return { name: String(coordinate.read(reading)), ...place };
    if (value.type !== 'tuple') return reading.wrongType(ROUTER);
    return {
      name: mapAll(value.elements, (element, index) => coordinate.read(reading.part(element, index))),
      ...place,
    };
  },
};

export const link: PropertyType<RouterName[]> = {
  label: 'a link: (router, router)',
  freeNames: true,
  read(reading: Reading) {
    const { value } = reading;
    if ((value.type !== 'tuple' && value.type !== 'list') || value.elements.length !== 2)
      return reading.wrongType('links, each a pair of routers');
    return mapAll(value.elements, (end, index) => router.read(reading.part(end, index)));
  },
};

// What a network's properties take.
import { routerCount, type Shape } from '../../engine/network/topology';
import { showNumber } from '../../language/display';
import { wholeNumber } from '../../language/property-types';
import type { Reading } from '../../language/reading';
import type { PropertyType, Signature } from '../../language/schema';
import { mapAll } from '../../language/session';
import type { Span } from '../../syntax/text';
import type { SourceFile } from '../../language/source';

export const NETWORK_LIMITS = { routers: 16_384, links: 100_000, crossbar: 256, degree: 512 };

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

const TOPOLOGIES = 'mesh(columns, rows), torus(columns, rows), ring(n), crossbar(n), hypercube(d) or custom';

export const topology: PropertyType<{ name: string; shape?: Shape }> = {
  label: TOPOLOGIES,
  example: 'mesh(4, 4)',
  words: ['custom'],
  shapes: SHAPES,
  read(reading) {
    const { value } = reading;
    if (value.type === 'word' && value.text === 'custom') return { name: 'custom' };
    if (value.type !== 'shape' || !Object.hasOwn(SHAPES, value.name)) return reading.wrongType(TOPOLOGIES);
    const limit =
      { hypercube: Math.log2(NETWORK_LIMITS.routers) - 1, crossbar: NETWORK_LIMITS.crossbar }[value.name] ??
      NETWORK_LIMITS.routers;
    const sizes = mapAll(
      value.arguments,
      ({ name, value: size }, index) =>
        [name, wholeNumber(1, limit).read(reading.part(size, index, `'${name}'`))] as const,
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

import { conditionsOf } from '../../conditions';
import { pathsSchema, variationSchema, type VariationBlock } from './schema';

const needs = "a 'gate_variation' above 0";

const varies = (variation: VariationBlock) => variation.get('gate_variation') > 0;

export const variationConditions = [
  conditionsOf(variationSchema, [{ keys: ['correlation'], needs, holds: varies }]),
  conditionsOf(pathsSchema, [{ keys: ['oversizing'], needs, holds: ({ parent }) => varies(parent as VariationBlock) }]),
];

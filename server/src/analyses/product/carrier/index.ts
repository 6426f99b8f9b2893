import type { Analysis } from '../../analysis';
import { conditionsOf } from '../../conditions';
import { carrierSchema } from './schema';

export const carrierAnalysis: Analysis<typeof carrierSchema.properties> = {
  schema: carrierSchema,
  starters: { carrier: { name: 'substrate', keys: ['bond_yield'], standIn: 'organic' } },
  synonyms: {
    carrier: ['substrate', 'interposer', 'packaging'],
    bond_yield: ['bonding_yield', 'assembly_yield', 'attach_yield'],
  },
  conditions: [
    conditionsOf(carrierSchema, [
      { keys: ['critical'], needs: "a 'process'", holds: (carrier) => carrier.sets('process') },
      {
        keys: ['test_coverage'],
        needs: "a 'process', whose defects it would find",
        holds: (carrier) => carrier.sets('process'),
      },
    ]),
  ],
};

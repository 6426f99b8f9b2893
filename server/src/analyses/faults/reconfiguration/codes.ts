import { judgement, specError } from '../../../language/diagnostics';

export const RECONFIGURATION_CODES = {
  'too-many-faults': specError('Fewer cores work than are needed.'),
  'spare-position': judgement('info', 'Spares elsewhere on the grid would leave a better virtual mesh.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    reconfiguration: typeof RECONFIGURATION_CODES;
  }
}

// The order of subjects, and the statements that are not plain. Import circles are left to .dependency-cruiser.mjs.
import { dirname, join, relative, resolve, sep } from 'node:path';

/** Each subject is a folder of engine/ and of analyses/. It may import only itself and those before it. */
const SUBJECTS = ['math', 'network', 'die', 'product', 'faults', 'runtime', 'exploration'];

const SOURCE = join(import.meta.dirname, 'server', 'src');

/**
 * The index of a file's or folder's subject; undefined outside engine/ and analyses/. What the analyses share counts as
 * the first subject and their list as the last, so that no import gets round the order through them.
 */
function subjectOf(path) {
  const [layer, name = 'index'] = relative(SOURCE, path).split(sep);
  if (layer !== 'engine' && layer !== 'analyses') return undefined;
  if (['index', 'registry'].includes(name.replace('.ts', ''))) return SUBJECTS.length - 1;
  return Math.max(0, SUBJECTS.indexOf(name));
}

const subjectOrder = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { later: `This import is of a later subject, {{subject}}. The order is ${SUBJECTS.join(', ')}.` },
  },
  create(context) {
    const own = subjectOf(context.filename);
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const imported = subjectOf(resolve(dirname(context.filename), source.value));
      if (imported > own) context.report({ node: source, messageId: 'later', data: { subject: SUBJECTS[imported] } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

const PACKED = 'VariableDeclarator[id.type="ArrayPattern"]';
const LIST = 'ArrayExpression:not(:has(> SpreadElement))';

export default [
  {
    files: ['server/src/{engine,analyses}/**'],
    plugins: { dielens: { rules: { 'subject-order': subjectOrder } } },
    rules: { 'dielens/subject-order': 'error' },
  },
  {
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `${PACKED} > ${LIST}.init, ${PACKED} > TSAsExpression.init > ${LIST}`,
          message: 'Declare one thing a line.',
        },
      ],
    },
  },
];

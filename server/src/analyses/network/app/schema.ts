import { defineSchema, type Schema } from '../../../language/schema';
import { appOf } from './app';
import { flowSchema, flowValue, taskSchema } from './parts';
import { appProperties, type AppBlock } from './properties';

export { taskSchema, type AppBlock };

export const appSchema: Schema<typeof appProperties> = defineSchema({
  kind: 'app',
  description:
    'An application: tasks, and flows between them as edges, such as a -> b: 70 MB/s or a -> b: 512 B. With <->, one flow goes each way.',
  properties: appProperties,
  children: [taskSchema],
  edges: { value: flowValue, options: flowSchema },
  validate: (app) => void appOf(app),
  mentions(app) {
    const declared = app.children(taskSchema).flatMap(({ local, node }) => (local && node.name ? [node.name] : []));
    const inData = app.sets('flows');
    return [...declared, ...app.edgeEnds].map((span) => ({ name: span.text, span, of: app, inData }));
  },
});

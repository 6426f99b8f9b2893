import { main } from './support/shell.mjs';
import { packExtension } from './support/vsix.mjs';

await main(() => console.log(`Packed ${packExtension(process.argv[2])}`));

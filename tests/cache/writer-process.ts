import { openFactsCache } from '../../src/cache/facts-cache.js';

const [directory = '', name = '', count = ''] = process.argv.slice(2);
const cache = openFactsCache(directory);
process.send?.('ready');
process.once('message', () => {
  for (let index = 0; index < Number(count); index++) {
    cache.set(`${name}${index}`, Buffer.from(`${name}${index}`.repeat(100)));
    cache.flush();
  }
  process.disconnect();
});

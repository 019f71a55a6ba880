import { join } from 'node:path';
import type { Queue } from './queue.js';

export interface QueueLocation {
  dataFolder: string;
  redisUrl?: string;
}

/** Loads only the back end that is used. */
export async function openQueue(location: QueueLocation, onError: (error: unknown) => void): Promise<Queue> {
  if (location.redisUrl) {
    const { RedisQueue } = await import('./redis-queue.js');
    return RedisQueue.connect(location.redisUrl, onError);
  }
  const { SqliteQueue } = await import('./sqlite-queue.js');
  return new SqliteQueue(join(location.dataFolder, 'queue.db'));
}

// BullMQ stores, orders, delays and recovers jobs. These scripts add what it lacks: exclusion, superseding, fairness.

/**
 * Gives a job its sequence number and its turn, the same again for a repeat, and nothing once it is done.
 * A turn follows the tenant's last, or the turn now being served. So a newcomer waits one round at most.
 * Keys: seen, counters, tenant's last turn. Arguments: milliseconds to remember.
 */
export const ADMIT = `
local ticket = redis.call('GET', KEYS[1])
if ticket == 'done' then return false end
if ticket then return ticket end
local clock = tonumber(redis.call('HGET', KEYS[2], 'clock')) or 0
local turn = 1 + math.max(clock, tonumber(redis.call('GET', KEYS[3])) or 0)
ticket = string.format('%d %d', redis.call('HINCRBY', KEYS[2], 'seq', 1), turn)
redis.call('SET', KEYS[3], turn, 'PX', ARGV[1])
redis.call('SET', KEYS[1], ticket, 'PX', ARGV[1])
return ticket`;

/** Keys: the newest job of a kind. Arguments: sequence number, milliseconds to remember. */
export const SUPERSEDE = `
if tonumber(ARGV[1]) > (tonumber(redis.call('GET', KEYS[1])) or 0) then
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
end`;

/** Keys: lock, newest, seen, counters. Arguments: holder, lease, sequence number, turn, whether it ever started. */
export const ACQUIRE = `
if redis.call('GET', KEYS[3]) == 'done' then return 'obsolete' end
if ARGV[5] == 'false' and tonumber(ARGV[3]) < (tonumber(redis.call('GET', KEYS[2])) or 0) then return 'obsolete' end
if not redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2], 'NX') then return 'busy' end
if tonumber(ARGV[4]) > (tonumber(redis.call('HGET', KEYS[4], 'clock')) or 0) then
  redis.call('HSET', KEYS[4], 'clock', ARGV[4])
end
return 'held'`;

/** Keys: lock, newest. Arguments: holder, lease, sequence number. */
export const RENEW = `
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 'lost' end
redis.call('PEXPIRE', KEYS[1], ARGV[2])
if tonumber(ARGV[3]) < (tonumber(redis.call('GET', KEYS[2])) or 0) then return 'superseded' end
return 'held'`;

/** Keys: lock. Arguments: holder. */
export const RELEASE = `if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end`;

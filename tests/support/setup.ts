import './loopback-only.mjs';

const preload = `--import=${new URL('./loopback-only.mjs', import.meta.url)}`;
if (!process.env.NODE_OPTIONS?.includes(preload)) {
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${preload}`.trim();
}

// A proxy would carry requests off the machine, and the rest would point the App at someone's real services.
for (const name of Object.keys(process.env)) {
  if (/^((https?|all)_proxy|REDIS_URL|APP_ID|PRIVATE_KEY(_PATH)?|WEBHOOK_\w+|GHE_\w+)$/i.test(name))
    delete process.env[name];
}

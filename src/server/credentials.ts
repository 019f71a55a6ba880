import { createPrivateKey } from 'node:crypto';
import { getPrivateKey } from '@probot/get-private-key';
import { SettingError } from './settings.js';

export interface Credentials {
  appId: number;
  privateKey: string;
}

/** Probot's fallback, which everyone knows. */
const DEFAULT_SECRET = 'development';

export function hasCredentials(env: NodeJS.ProcessEnv): boolean {
  return Boolean(env.APP_ID || env.PRIVATE_KEY || env.PRIVATE_KEY_PATH);
}

export function readCredentials(env: NodeJS.ProcessEnv): Credentials {
  const appId = Number(env.APP_ID);
  if (!Number.isInteger(appId) || appId < 1) {
    throw new SettingError("APP_ID must be set to the number on the App's settings page.");
  }
  try {
    const privateKey = getPrivateKey({ env }) ?? '';
    createPrivateKey(privateKey);
    return { appId, privateKey };
  } catch {
    throw new SettingError("PRIVATE_KEY must hold the App's private key in PEM form, or PRIVATE_KEY_PATH its path.");
  }
}

export function readWebhookSecret({ WEBHOOK_SECRET: secret }: NodeJS.ProcessEnv): string {
  if (secret?.trim() && secret.trim() !== DEFAULT_SECRET) return secret;
  throw new SettingError(
    `WEBHOOK_SECRET is ${secret?.trim() ? `the default, "${DEFAULT_SECRET}"` : 'not set'}, so anyone could forge a webhook. ` +
      "Set it to a long random value, here and on the App's settings page.",
  );
}

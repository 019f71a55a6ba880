function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function page(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style>
  :root { color-scheme: light dark; }
  body { font: 1rem/1.5 system-ui, sans-serif; max-width: 40rem; margin: 4rem auto; padding: 0 1rem; }
  button { font: inherit; padding: 0.5rem 1rem; }
</style>
<h1>${title}</h1>
${body}
</html>
`;
}

export function registrationPage(action: string, manifest: object, webhookUrl: string): string {
  const unreachable = /^https?:\/\/(localhost|127\.|\[::1])/.test(webhookUrl)
    ? `<p><strong>GitHub cannot reach that address.</strong> Open a tunnel to this port, and start wirecheck again with
<code>WIRECHECK_PUBLIC_URL</code> set to the tunnel's address.</p>`
    : '';
  return page(
    'Register wirecheck',
    `<p>GitHub will ask you to name the App, and then send you back here. Webhooks will go to
<code>${escaped(webhookUrl)}</code>.</p>
${unreachable}
<form method="post" action="${escaped(action)}">
<input type="hidden" name="manifest" value="${escaped(JSON.stringify(manifest))}">
<button>Register the GitHub App</button>
</form>
<p>To register it for an organisation, start wirecheck with <code>GH_ORG</code> set to its name.</p>`,
  );
}

export function registeredPage(installUrl: string): string {
  return page(
    'wirecheck is registered',
    `<p>Its credentials are saved in <code>.env</code>, and it is running.</p>
<ol>
<li><a href="${escaped(installUrl)}">Install it on your repositories</a>.</li>
<li>Open a pull request. A check named <code>wirecheck</code> appears.</li>
<li>Make that check required, in the branch's ruleset.</li>
</ol>`,
  );
}

// A real OpenID Connect provider on loopback: node provider.js PORT SECRET REDIRECT_URI
// A client's id says what its tokens hold. Whoever comes through a browser is signed in as an auditor.
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

const [port, secret, redirect] = process.argv.slice(2);
const { privateKey } = await generateKeyPair('RS256', { extractable: true });
const claims = {
  auditor: { roles: ['auditor'], plants: ['*'] },
  elsewhere: { roles: ['operator'], plants: ['another-plant'] },
  brief: { roles: ['auditor'], plants: ['*'] },
  console: { roles: ['auditor'], plants: ['*'] },
};
const provider = new Provider(`http://127.0.0.1:${port}`, {
  jwks: { keys: [await exportJWK(privateKey)] },
  cookies: { keys: [secret] },
  clients: Object.keys(claims).map((id) => ({
    client_id: id,
    ...(id === 'console' ? { token_endpoint_auth_method: 'none' } : { client_secret: secret, token_endpoint_auth_method: 'client_secret_post' }),
    grant_types: [id === 'console' ? 'authorization_code' : 'client_credentials'],
    response_types: id === 'console' ? ['code'] : [],
    redirect_uris: id === 'console' ? [redirect] : [],
  })),
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      enabled: true,
      defaultResource: () => 'urn:ostwald',
      useGrantedResource: () => true,
      getResourceServerInfo: (_, resource) => ({ scope: 'ostwald', audience: resource, accessTokenFormat: 'jwt' }),
    },
  },
  ttl: { ClientCredentials: (_, __, client) => (client.clientId === 'brief' ? 1 : 600) },
  extraTokenClaims: (_, token) => claims[token.clientId],
  findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
});

async function signIn(request, response) {
  const grant = new provider.Grant({ accountId: 'auditor-from-provider', clientId: 'console' });
  grant.addOIDCScope('openid profile');
  grant.addResourceScope('urn:ostwald', 'ostwald');
  await provider.interactionFinished(request, response, { login: { accountId: grant.accountId }, consent: { grantId: await grant.save() } });
}

const serve = provider.callback();
createServer((request, response) => (request.url.startsWith('/interaction/') ? signIn : serve)(request, response)).listen(Number(port), '127.0.0.1');

// Checks a statement with jose, against the keys that a JWKS route serves: node check-statement.js URL JWS
import { calculateJwkThumbprint, compactVerify, createRemoteJWKSet, exportJWK } from 'jose';

const [url, jws] = process.argv.slice(2);
const { payload, protectedHeader, key } = await compactVerify(jws, createRemoteJWKSet(new URL(url)), { algorithms: ['ES256'] });
if (protectedHeader.kid !== (await calculateJwkThumbprint(await exportJWK(key)))) throw new Error('The key id is not its thumbprint.');
process.stdout.write(payload);

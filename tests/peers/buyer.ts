// A buyer's program. It compiles only if the generated types have these routes, parameters and fields.
import createClient from "openapi-fetch";
import type { paths } from "./ostwald.js";

export async function reductions(baseUrl: string, token: string): Promise<string[]> {
  const client = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });
  const lines: string[] = [];
  let cursor: string | undefined;
  do {
    const query = { status: "verified", limit: 1, cursor } as const;
    const { data, error } = await client.GET("/api/v1/verified-reductions", { params: { query } });
    if (error) throw new Error(error.detail ?? "The request failed.");
    for (const row of data.items) {
      lines.push(`${row.campaign} ${row.vintage} ${row.tonnesCo2e.toFixed()} ${row.status} ${row.firstSerial}`);
    }
    cursor = data.nextCursor ?? undefined;
  } while (cursor);
  return lines;
}

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv, type ValidateFunction } from 'ajv';
import formats from 'ajv-formats';
import { Refusal } from './http.js';

interface Described {
  operationId: string;
  parameters?: { name: string; in: string; required?: boolean; schema: object }[];
  requestBody?: { content: Record<string, { schema: object }> };
}

const bodies = new Ajv({ strict: false });
const parameters = new Ajv({ strict: false, coerceTypes: true, validateFormats: false });
formats.default(bodies).addFormat('repo.nwo', true);

/** Parameters whose values may hold slashes. */
const MULTI_SEGMENT = new Set(['ref', 'path', 'basehead', 'branch']);

export class Operation {
  readonly id: string;
  private readonly pattern: RegExp;
  private checks?: { parameters: ValidateFunction; body: ValidateFunction };

  constructor(
    private readonly method: string,
    readonly template: string,
    private readonly described: Described,
  ) {
    this.id = described.operationId;
    const source = template.replace(/{(\w+)}/g, (_, name) => `(?<${name}>${MULTI_SEGMENT.has(name) ? '.+' : '[^/]+'})`);
    this.pattern = new RegExp(`^${source}$`);
  }

  match(method: string, path: string): Record<string, string> | undefined {
    const match = method === this.method ? this.pattern.exec(path) : null;
    if (!match) return undefined;
    return Object.fromEntries(
      Object.entries(match.groups ?? {}).map(([key, value]) => [key, decodeURIComponent(value)]),
    );
  }

  /** Stricter than GitHub in one way: an undescribed query parameter is refused, since it is always a slip. */
  validate(params: Record<string, string>, query: URLSearchParams, body: unknown): void {
    const described = this.described.parameters ?? [];
    this.checks ??= {
      parameters: parameters.compile({
        properties: Object.fromEntries(described.map(({ name, schema }) => [name, schema])),
        required: described.filter(({ required }) => required).map(({ name }) => name),
        additionalProperties: false,
      }),
      body: bodies.compile(this.described.requestBody?.content['application/json']?.schema ?? {}),
    };
    refuseUnless(this.checks.parameters, { ...Object.fromEntries(query), ...params });
    refuseUnless(this.checks.body, body);
  }
}

function refuseUnless(check: ValidateFunction, value: unknown): void {
  if (check(value)) return;
  const errors = check.errors?.map((error) => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
  throw new Refusal(422, 'Invalid request.', errors);
}

/** Reads one description, not the package's index, which loads 400 MB, and keeps only the wanted operations. */
export function loadOperations(ids: string[]): Operation[] {
  const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
  const description = JSON.parse(readFileSync(file, 'utf8'));
  const inline = (_: string, value: { $ref?: string } | null) =>
    value?.$ref
      ?.split('/')
      .slice(1)
      .reduce((node, key) => node[key], description) ?? value;
  const operations: Operation[] = [];
  for (const [template, methods] of Object.entries<Record<string, Described>>(description.paths)) {
    for (const [method, { operationId, parameters, requestBody }] of Object.entries(methods)) {
      if (!ids.includes(operationId)) continue;
      const described = JSON.parse(JSON.stringify({ operationId, parameters, requestBody }, inline));
      operations.push(new Operation(method.toUpperCase(), template, described));
    }
  }
  const unknown = ids.filter((id) => !operations.some((operation) => operation.id === id));
  if (unknown.length > 0) throw new Error(`GitHub has no operation ${unknown.join(', ')}`);
  const literals = ({ template }: Operation) => template.split('/').filter((part) => !part.startsWith('{')).length;
  return operations.sort((one, other) => literals(other) - literals(one));
}

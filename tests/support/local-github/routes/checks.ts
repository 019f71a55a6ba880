import { created, found, needs, ok, paged, type RepositoryCall, type Routes, unprocessable } from '../http.js';
import { type Annotation, type CheckRun, now } from '../state.js';
import { checkRunView } from '../views.js';

type CheckInput = Partial<Omit<CheckRun, 'output'>> & { output?: CheckRun['output'] & { annotations?: Annotation[] } };

const MAX_OUTPUT_BYTES = 65_535;
const MAX_ANNOTATION_BYTES = 64 * 1024;

function annotationProblem(annotation: Annotation): string | undefined {
  const { start_line, end_line, start_column, end_column, title = '', message, raw_details = '' } = annotation;
  if (start_line < 1 || end_line < start_line) return 'annotation lines are invalid';
  if (start_line !== end_line && (start_column ?? end_column) !== undefined) return 'columns need a single line';
  if ([...title].length > 255) return 'annotation title is too long (maximum is 255 characters)';
  if ([message, raw_details].some((text) => Buffer.byteLength(text) > MAX_ANNOTATION_BYTES)) {
    return 'annotation text is too long (maximum is 64 KB)';
  }
  return undefined;
}

function apply(run: CheckRun, { output: given, ...fields }: CheckInput): void {
  const { annotations = [], ...output } = given ?? {};
  if (given && !(output.title && output.summary !== undefined))
    throw unprocessable('output needs a title and a summary');
  if ([output.summary, output.text].some((text) => Buffer.byteLength(text ?? '') > MAX_OUTPUT_BYTES)) {
    throw unprocessable(`output exceeds a maximum bytesize of ${MAX_OUTPUT_BYTES}`);
  }
  const problem = annotations.map(annotationProblem).find(Boolean);
  if (problem) throw unprocessable(problem);
  if (fields.conclusion === 'stale') throw unprocessable('only GitHub sets the conclusion stale');
  if ((fields.status === 'completed' || fields.completed_at) && !fields.conclusion) {
    throw unprocessable('a completed check run needs a conclusion');
  }
  Object.assign(run, fields);
  Object.assign(run.output, output);
  run.annotations.push(...annotations);
  // A run with a conclusion never reopens.
  if (run.conclusion) Object.assign(run, { status: 'completed', completed_at: run.completed_at ?? now() });
}

function create({ state, repository, body }: RepositoryCall<CheckInput & { name: string; head_sha: string }>) {
  if (repository.git.resolve(body.head_sha) !== body.head_sha) {
    throw unprocessable(`No commit found for SHA: ${body.head_sha}`);
  }
  const run: CheckRun = {
    id: state.nextId(),
    name: body.name,
    head_sha: body.head_sha,
    status: 'queued',
    conclusion: null,
    external_id: '',
    started_at: now(),
    completed_at: null,
    output: {},
    annotations: [],
    actions: [],
  };
  apply(run, body);
  repository.checkRuns.push(run);
  return created(checkRunView(state, repository, run));
}

function runOf({ repository, params }: RepositoryCall): CheckRun {
  return found(repository.checkRuns.find(({ id }) => id === Number(params.check_run_id)));
}

function listForRef({ state, repository, params: { ref = '' }, url }: RepositoryCall) {
  const sha = repository.git.resolve(ref);
  if (!sha) throw unprocessable(`No commit found for SHA: ${ref}`);
  const accepts = (key: string, value: string) => (url.searchParams.get(key) ?? value) === value;
  const runs = repository.checkRuns
    .filter((run) => run.head_sha === sha)
    .reverse()
    .filter(
      (run, _, all) => url.searchParams.get('filter') === 'all' || all.find(({ name }) => name === run.name) === run,
    )
    .filter((run) => accepts('check_name', run.name) && accepts('status', run.status))
    .filter(() => accepts('app_id', String(state.app.id)));
  return paged(
    url,
    runs.map((run) => checkRunView(state, repository, run)),
    'check_runs',
  );
}

export const checkRoutes: Routes = {
  'checks/create': needs('checks:write', create),
  'checks/update': needs<CheckInput>('checks:write', (call) => {
    apply(runOf(call), call.body);
    return ok(checkRunView(call.state, call.repository, runOf(call)));
  }),
  'checks/get': needs('checks:read', (call) => ok(checkRunView(call.state, call.repository, runOf(call)))),
  'checks/list-annotations': needs('checks:read', (call) => paged(call.url, runOf(call).annotations)),
  'checks/list-for-ref': needs('checks:read', listForRef),
};

/** What `wirecheck graph` prints. Every field is a promise. */
export interface Graph {
  providers: { name: string; file: string; dependencies: string[]; publicMethodCount: number }[];
  /** By `file:Class`. */
  classes: Record<string, ClassEntry>;
  calls: CallEdge[];
  roles: Role[];
  modules: (Record<'imports' | 'providers' | 'controllers' | 'exports' | 'apps', string[]> & {
    name: string;
    file: string;
    global: boolean;
  })[];
  endpoints: EndpointNode[];
}

export interface ClassEntry {
  constructorDeps: Record<string, string>;
  fieldDeps: Record<string, string>;
  baseTypes: string[];
}

/** The ends are `file:Class.method` or `file:function`. */
export interface CallEdge {
  from: string;
  to: string;
  via: string;
}

export interface EndpointNode {
  kind: string;
  name: string;
  /** Only for HTTP. */
  method?: string;
  path?: string;
  /** As in `calls`. */
  handler: string;
  file: string;
  line: number;
  /** The root module. Absent where no app is seen to serve it. */
  app?: string;
}

/** What a declaration is to a front-end framework. */
export interface Role {
  file: string;
  name: string;
  role: 'react_router_router' | 'react_router_loader' | 'react_router_action';
  framework: 'react-router';
  kind: 'router' | 'function';
}

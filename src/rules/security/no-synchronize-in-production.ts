import type { Property } from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';
import type { FileRule, Report } from '../rule.js';
import { importOf, literalOf } from '../shared/bindings.js';
import { isTooling } from '../shared/surroundings.js';
import { alwaysHolds, receiversOf, settingsOf } from './shared/options.js';

const CONNECTS = /^(@nestjs\/(typeorm|sequelize):\w+Module\.forRoot|typeorm:(DataSource|createConnection))/;
const DATABASE_KEY = /^(entities|migrations|autoLoadEntities|autoLoadModels|dialect|database|dropSchema)$/;
const DRIVER = /^(postgres|mysql|mariadb|(better-)?sqlite3?|mssql|oracle|cockroachdb|aurora-\w+|sap|spanner)$/;

export const noSynchronizeInProduction: FileRule = {
  id: 'security/no-synchronize-in-production',
  severity: 'error',
  description: 'The ORM alters the database at every start, in production too, and drops data as it does.',
  scope: 'file',
  check: (view) =>
    isTooling(view.file.path) ? [] : settingsOf(view, /^synchronize$/, true).flatMap((setting) => check(view, setting)),
};

function check(view: FileView, setting: Property): Report[] {
  const object = view.parentOf(setting);
  const siblings = (object?.kind === 'object' ? object.properties : []).flatMap((node) =>
    node.kind === 'property' ? [{ key: String(node.key), value: String(literalOf(view, node.value)) }] : [],
  );
  const receivers = receiversOf(view, setting);
  // `@Entity` and `@Index` have an option of this name, which only says whether they take part.
  if (/^typeorm:(\w*Entity|Index)$/.test(receivers[0] ?? '')) return [];
  // A database in memory has nothing to lose, and in MongoDB only indexes are made.
  if (siblings.some(({ value }) => /^(:memory:|sqljs|mongodb)$/.test(value))) return [];
  const connects = receivers.some((origin) => CONNECTS.test(origin));
  const looksLikeOptions = siblings.some(
    ({ key, value }) => DATABASE_KEY.test(key) || (key === 'type' && DRIVER.test(value)),
  );
  if (!connects && !looksLikeOptions && !isTypedAsOptions(view, setting)) return [];
  return [
    {
      at: view.site(setting),
      message:
        '"synchronize: true" makes the ORM alter the database at every start, in production too. A renamed column loses its data.',
      help: 'Use migrations, or switch it on for development only.',
      severity: connects && alwaysHolds(view, setting) ? undefined : 'warning',
    },
  ];
}

function isTypedAsOptions(view: FileView, setting: Property): boolean {
  return [...view.ancestorsOf(setting)].some((node) => {
    const written = node.kind === 'variable' ? node.type : node.kind === 'function' ? node.returnType : undefined;
    const type = written?.form === 'reference' ? (written.args?.[0] ?? written) : undefined;
    const [specifier = '', name = ''] = (type?.form === 'reference' && importOf(view, type.name[0] ?? '')) || [];
    return /^(typeorm|@nestjs\/(typeorm|sequelize))/.test(specifier) && /(Module|Source|Connection)Options$/.test(name);
  });
}

export interface Feature {
  name: string;
  /** Below `src/`. */
  folder: string;
  uses: Feature[];
  /** How many fields its entity has. Every file grows with it. */
  width: number;
}

const FIELDS = 'title owner region status source channel currency category summary language reference note'.split(' ');

const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
const each = <T>(items: T[], write: (item: T) => string) => items.map(write).join('');

const WRITERS: Record<string, (feature: Feature, fields: string[]) => string> = {
  index: () => each(['feature.module', 'feature.service', 'feature.view'], (file) => `export * from './${file}';\n`),

  'feature.module': ({ name, uses }) => `import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
${each(uses, (used) => `import { ${used.name}Module } from '@app/${used.folder}';\n`)}import { ${name}Controller } from './feature.controller';
import { ${name} } from './feature.entity';
import { ${name}Repository } from './feature.repository';
import { ${name}Service } from './feature.service';

@Module({
  imports: [TypeOrmModule.forFeature([${name}])${each(uses, (used) => `, ${used.name}Module`)}],
  controllers: [${name}Controller],
  providers: [${name}Service, ${name}Repository],
  exports: [${name}Service],
})
export class ${name}Module {}
`,

  'feature.entity': (
    { name },
    fields,
  ) => `import { Column, CreateDateColumn, Entity, Index, PrimaryGeneratedColumn, UpdateDateColumn } from 'typeorm';

@Entity()
export class ${name} {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @CreateDateColumn()
  createdAt!: Date;

  @UpdateDateColumn()
  updatedAt!: Date;
${each(fields, (field) => `\n  /** The ${field}, as it was last entered. */\n  @Index()\n  @Column({ length: 200, default: '' })\n  ${field}!: string;\n`)}}
`,

  'create.dto': ({ name }, fields) => `import { IsString, MaxLength } from 'class-validator';

export class Create${name}Dto {${each(fields, (field) => `\n  @IsString()\n  @MaxLength(200)\n  ${field}!: string;\n`)}}
`,

  'search.dto': ({ name }, fields) => `import { IsOptional, IsString } from 'class-validator';

export class Search${name}Dto {${each(fields, (field) => `\n  @IsOptional()\n  @IsString()\n  ${field}?: string;\n`)}}
`,

  'feature.view': ({ name }, fields) => `export interface ${name}View {
  id: string;
  ageInDays: number;
${each(fields, (field) => `  ${field}: string | null;\n`)}}
`,

  'feature.mapper': ({ name }, fields) => `import type { ${name} } from './feature.entity';
import type { ${name}View } from './feature.view';

const DAY = 24 * 60 * 60 * 1000;

export function toView(row: ${name}): ${name}View {
  return {
    id: row.id,
    ageInDays: Math.floor((Date.now() - row.createdAt.getTime()) / DAY),
${each(fields, (field) => `    ${field}: row.${field}.trim() === '' ? null : row.${field}.trim(),\n`)}  };
}
`,

  'feature.repository': ({ name }, fields) => `import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ${name} } from './feature.entity';
import { Search${name}Dto } from './search.dto';

@Injectable()
export class ${name}Repository {
  constructor(@InjectRepository(${name}) private readonly rows: Repository<${name}>) {}

  byId(id: string): Promise<${name} | null> {
    return this.rows.findOne({ where: { id } });
  }

  save(row: Partial<${name}>): Promise<${name}> {
    return this.rows.save(this.rows.create(row));
  }

  search(filter: Search${name}Dto): Promise<${name}[]> {
    const query = this.rows.createQueryBuilder('row').orderBy('row.createdAt', 'DESC').take(100);
${each(fields, (field) => `    if (filter.${field} !== undefined) {\n      query.andWhere('row.${field} = :${field}', { ${field}: filter.${field} });\n    }\n`)}    return query.getMany();
  }
}
`,

  'feature.service': (
    { name, uses },
    fields,
  ) => `import { ConflictException, Injectable, Logger, NotFoundException } from '@nestjs/common';
${each(uses, (used) => `import { ${used.name}Service } from '@app/${used.folder}';\n`)}import { Create${name}Dto } from './create.dto';
import { toView } from './feature.mapper';
import { ${name}Repository } from './feature.repository';
import type { ${name}View } from './feature.view';
import { Search${name}Dto } from './search.dto';

@Injectable()
export class ${name}Service {
  private readonly logger = new Logger(${name}Service.name);

  constructor(
    private readonly repository: ${name}Repository,
${each(uses, (used) => `    private readonly ${used.name.toLowerCase()}: ${used.name}Service,\n`)}  ) {}

  async create(input: Create${name}Dto): Promise<${name}View> {
${each(uses, (used) => `    const same${used.name} = await this.${used.name.toLowerCase()}.search({ title: input.title });\n    if (same${used.name}.length > 0) throw new ConflictException('The title is taken.');\n`)}    return toView(await this.repository.save(input));
  }
${each(
  fields,
  (field) => `
  /**
   * Changes the ${field}, unless it already has this value.
   * @throws NotFoundException when there is no such row.
   */
  async change${capital(field)}(id: string, value: string): Promise<${name}View> {
    const row = await this.repository.byId(id);
    if (!row) throw new NotFoundException(\`There is no ${name} \${id}.\`);
    if (row.${field} === value) return toView(row);
    try {
      return toView(await this.repository.save({ ...row, ${field}: value.trim() }));
    } catch (error) {
      this.logger.error({ id, field: '${field}', error });
      throw new ConflictException('The ${field} could not be changed.');
    }
  }
`,
)}
  async search(filter: Search${name}Dto): Promise<${name}View[]> {
    const rows = await this.repository.search(filter);
    return rows.map((row) => toView(row));
  }
}
`,

  'feature.controller': (
    { name, folder },
    fields,
  ) => `import { Body, Controller, Get, Param, ParseUUIDPipe, Patch, Post, Query, UseGuards } from '@nestjs/common';
import { SessionGuard } from '@app/session.guard';
import { Create${name}Dto } from './create.dto';
import { ${name}Service } from './feature.service';
import type { ${name}View } from './feature.view';
import { Search${name}Dto } from './search.dto';

@Controller('${folder}')
@UseGuards(SessionGuard)
export class ${name}Controller {
  constructor(private readonly service: ${name}Service) {}

  @Get()
  search(@Query() filter: Search${name}Dto): Promise<${name}View[]> {
    return this.service.search(filter);
  }

  @Post()
  create(@Body() input: Create${name}Dto): Promise<${name}View> {
    return this.service.create(input);
  }
${each(fields.slice(0, 5), (field) => `\n  @Patch(':id/${field}')\n  change${capital(field)}(@Param('id', ParseUUIDPipe) id: string, @Body('value') value: string): Promise<${name}View> {\n    return this.service.change${capital(field)}(id, value);\n  }\n`)}}
`,
};

export const FILES_PER_FEATURE = Object.keys(WRITERS).length;

export function featureFiles(feature: Feature): Record<string, string> {
  const fields = FIELDS.slice(0, feature.width);
  return Object.fromEntries(
    Object.entries(WRITERS).map(([file, write]) => [`src/${feature.folder}/${file}.ts`, write(feature, fields)]),
  );
}

export const prisma = (code: string) => `//- schema.prisma\n${code}`;

export const typeorm = (code: string) => `
import { BaseEntity, Column, CreateDateColumn, Entity, JoinColumn, ManyToOne, OneToOne, PrimaryColumn, ViewEntity } from 'typeorm';
import * as mikro from '@mikro-orm/core';
const Table = () => (target) => { mikro.Entity()(target); Entity()(target); };
const Stored = (options = {}) => (target, key) => { Column({ ...options })(target, key); };
const Owner = (options) => (target, key) => { ManyToOne(() => Object, options)(target, key); };
${code}`;

export const mikroOrm = (code: string) => `
import { Embeddable, Embedded, Entity, ManyToOne, OneToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
${code}`;

export const drizzle = (code: string) => `
import { foreignKey, index, pgSchema, pgTable as table, pgTableCreator, primaryKey, text, timestamp } from 'drizzle-orm/pg-core';
${code}`;

import { testSeverities } from '../../support/severities.js';

const controller = (method: string) => `
import { Body, Controller, Get, Param, ParseIntPipe, Query as Q, Redirect, Req, Res } from '@nestjs/common';
@Controller() class A { @Get() ${method} }`;
const body = (code: string) => `go(@Q('to') to: string, @Req() req, @Res() res) { ${code} }`;

testSeverities('security/no-dangerous-redirects', controller, [
  ['straight', body('res.redirect(302, to);'), 'error'],
  ['through variables', body('const a = to || "/"; const b = `${a}?ok`; res.status(302).redirect(b);'), 'error'],
  ['from the request', body('const { next } = req.query; res.redirect(decodeURIComponent(next));'), 'error'],
  ['a lone slash before it', body('res.redirect("/" + to);'), 'error'],
  ['only tested for presence and logged', body('if (!to) return; log.debug(to); res.redirect(to);'), 'error'],
  ['a check of another value', body('check(req.query.state); res.redirect(req.query.next);'), 'error'],
  ['a Location header', body('res.setHeader("Location", to);'), 'error'],
  ['the result of @Redirect', '@Redirect() go(@Q("to") url: string) { return { url }; }', 'error'],
  ['a DTO', 'go(@Body() dto: Dto, @Res() res) { res.redirect(dto.next); }', 'warning'],
  ['a result without @Redirect', 'go(@Q("to") url: string) { return { url }; }'],
  ['a fixed start', body('res.redirect(`/users/${to}`); res.redirect(`${base}/${to}`);')],
  ['an allow list', body('if (!ALLOWED.includes(to)) throw new Error(); res.redirect(to);')],
  ['a checked origin', body('const url = new URL(to); if (url.origin !== OURS) return; res.redirect(url.href);')],
  ['a sanitiser', body('res.redirect(this.safe(to));')],
  ['a replaced value', body('to = "/home"; res.redirect(to);')],
  ['a shadowing name', body('{ const to = "/home"; res.redirect(to); }')],
  ['a number', 'go(@Param("id", ParseIntPipe) id: number, @Res() res) { res.redirect(`/${id}`); }'],
  ["a service's own method", body('return this.links.redirect(to);')],
]);

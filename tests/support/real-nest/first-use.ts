import type { INestApplicationContext } from '@nestjs/common';
import { ContextIdFactory, ModulesContainer } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';

/** Builds everything that waits for a request, as the router would, and rejects with the first failure. */
export async function enterRequestScope(app: INestApplicationContext): Promise<void> {
  for (const module of app.get(ModulesContainer).values()) {
    for (const collection of [module.controllers, module.providers, module.injectables, module.middlewares]) {
      for (const wrapper of collection.values()) {
        if (wrapper.isDependencyTreeStatic()) continue;
        const context = ContextIdFactory.create();
        app.registerRequestByContextId({ headers: {} }, context);
        await new Injector().loadPerContext(wrapper.instance, module, collection, context, wrapper);
      }
    }
  }
}

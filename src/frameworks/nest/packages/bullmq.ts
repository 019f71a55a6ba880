import { primitive } from '../../../evaluate/value.js';
import { prefixed, queueToken, registering, sharedConfig } from './bull.js';
import { ofFirstArgument } from './connections.js';
import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/bullmq';
const own = exportsOf(name);
const BullModule = own('BullModule');
const queueOptionsToken = prefixed('BullMQQueueOptions_');
const flowToken = prefixed('BullFlowProducer_');
const flowOptionsToken = prefixed('BullMQFlowProducerOptions_');
const registrar = dynamicModule(BullModule, { global: true, offers: [own('BullRegistrar')] });

export const bullmq: KnownPackage = {
  name,
  modules: { BullModule: {} },
  classes: { WorkerHost: {}, QueueEventsHost: {} },
  injectors: { InjectQueue: ofFirstArgument(queueToken), InjectFlowProducer: ofFirstArgument(flowToken) },
  functions: {
    getQueueToken: ofFirstArgument(queueToken),
    getQueueOptionsToken: ofFirstArgument(queueOptionsToken),
    getFlowProducerToken: ofFirstArgument(flowToken),
    getFlowProducerOptionsToken: ofFirstArgument(flowOptionsToken),
    ...sharedConfig(BullModule, 'BULLMQ_CONFIG', [primitive('BULLMQ_EXTRA_OPTIONS')]),
    ...registering(BullModule, 'registerQueue', queueToken, queueOptionsToken, [registrar]),
    ...registering(BullModule, 'registerFlowProducer', flowToken, flowOptionsToken, [registrar]),
  },
};

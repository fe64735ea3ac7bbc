import { Injectable, Module } from '@nestjs/common';
import {
  NetworkTablesServiceDefinition,
  type NetworkTablesServiceImplementation,
  type ReadNetworkTablesRequest,
  type ReadNetworkTablesResponse,
} from '@sparewise/contracts';
import { Workers } from '@sparewise/platform-core';
import { Serves } from '@sparewise/platform-rpc';
import type { CallContext } from 'nice-grpc';
import { withUpload } from '../imports/spool';
import type * as Worker from './network-tables.worker';

@Injectable()
@Serves(NetworkTablesServiceDefinition)
class NetworkTables implements NetworkTablesServiceImplementation {
  constructor(private readonly workers: Workers) {}

  readNetworkTables(
    messages: AsyncIterable<ReadNetworkTablesRequest>,
    { signal }: CallContext,
  ): Promise<ReadNetworkTablesResponse> {
    return withUpload(messages, ({ files }) =>
      this.workers.of<typeof Worker>('network-tables').readNetworkTables(files, { signal }),
    );
  }
}

/** Reads the folder that describes a network of repairable parts. */
@Module({ providers: [NetworkTables] })
export class NetworkTablesModule {}

import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface LoopbackServer {
  server: Server;
  origin: string;
  close(): void;
}

/** An HTTP server that only this machine can reach. Port 0 takes any free port. */
export async function serveOnLoopback(listener: RequestListener, port: number = 0): Promise<LoopbackServer> {
  // A connection closed while idle can race with the browser's next POST, which is not retried.
  const server = createServer({ keepAliveTimeout: 0, requestTimeout: 0 }, listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    server,
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close(): void {
      server.close();
      server.closeAllConnections();
    },
  };
}
